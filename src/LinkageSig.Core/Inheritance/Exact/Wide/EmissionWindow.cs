using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The emissions of the markers that a large family's pass is about to meet. Threads fill several
/// at once. Those of a whole chromosome are kept if they are small.
/// </summary>
/// <param name="room">For <paramref name="capacity"/> emissions.</param>
internal sealed unsafe class EmissionWindow(
    FamilyBatch batch,
    Family family,
    Chromosome chromosome,
    LocusHandle[] loci,
    float* room,
    int capacity,
    MarkerFaults faults,
    Work work
)
{
    private const long KeptBytes = 16 << 20;
    private const long AheadBytes = 512 << 20;

    // [marker modulo the capacity].
    private readonly int?[] markers = new int?[capacity];
    private readonly BlockedValues?[] emissions = new BlockedValues?[capacity];

    public static int Capacity(InheritanceSpace space, int markers, int threads)
    {
        long bytes = sizeof(float) * BlockEmission.Room(space);
        return bytes * markers <= KeptBytes
            ? markers
            : (int)Math.Clamp(AheadBytes / bytes, 1, threads);
    }

    /// <summary>Null for a marker that no vector explains, which is made to say nothing.</summary>
    /// <param name="direction">1 on the way forward, and −1 on the way back.</param>
    public BlockedValues? Of(int marker, int direction)
    {
        if (markers[marker % capacity] != marker)
        {
            FillFrom(marker, direction);
        }

        return emissions[marker % capacity];
    }

    private void FillFrom(int marker, int direction)
    {
        int passed = marker - chromosome.FirstMarker;
        int left = direction > 0 ? chromosome.MarkerCount - passed : passed + 1;
        work.For(Math.Min(left, Math.Min(capacity, work.Threads)), k =>
            Fill(marker + k * direction)
        );
    }

    private void Fill(int marker)
    {
        ShapeKernels kernels = batch.Kernels;
        FamilyShape member = batch.Members[0];
        int place = marker % capacity;
        BlockEmission emitter = kernels.IdleEmitters.TryPop(out BlockEmission? idle)
            ? idle
            : new(kernels.Space);
        markers[place] = marker;
        emissions[place] = emitter.Fill(
            loci[marker].Locus,
            family.Genotypes.At(marker),
            member.People,
            room + place * BlockEmission.Room(kernels.Space),
            work
        );
        kernels.IdleEmitters.Push(emitter);
        if (emissions[place] is null)
        {
            faults.AddInconsistent(member.Role.Family, marker);
        }
    }
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The emissions of the markers that a large family's pass is about to meet. Threads fill several
/// at once. Those of a whole chromosome are kept if they are small, and otherwise those that were
/// costly are packed for the later passes.
/// </summary>
/// <param name="room">For <paramref name="capacity"/> emissions.</param>
/// <param name="packedBytes">About how much the packed emissions may take.</param>
internal sealed unsafe class EmissionWindow(
    FamilyBatch batch,
    Family family,
    Chromosome chromosome,
    LocusHandle[] loci,
    float* room,
    int capacity,
    long packedBytes,
    MarkerFaults faults,
    Work work
)
{
    private const long KeptBytes = 16 << 20;
    private const long AheadBytes = 512 << 20;

    // [marker modulo the capacity].
    private readonly int?[] markers = new int?[capacity];
    private readonly BlockedValues?[] emissions = new BlockedValues?[capacity];

    // [marker of the chromosome].
    private readonly PackedEmission?[] packed = new PackedEmission?[chromosome.MarkerCount];
    private long spent;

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
        int place = marker % capacity;
        float* own = room + place * BlockEmission.Room(batch.Kernels.Space);
        markers[place] = marker;
        emissions[place] = packed[marker - chromosome.FirstMarker]?.Unpack(own)
            ?? Find(marker, own);
    }

    private BlockedValues? Find(int marker, float* own)
    {
        ShapeKernels kernels = batch.Kernels;
        FamilyShape member = batch.Members[0];
        BlockEmission emitter = kernels.IdleEmitters.TryPop(out BlockEmission? idle)
            ? idle
            : new(kernels.Space);
        ReadOnlySpan<uint> observed = family.Genotypes.At(marker);
        BlockedValues? found = emitter.Fill(loci[marker].Locus, observed, member.People, own, work);
        bool hasRoom = capacity < packed.Length && Volatile.Read(ref spent) < packedBytes;
        if (found is null)
        {
            faults.AddInconsistent(member.Role.Family, marker);
        }
        else if (hasRoom && emitter.WasCostly && emitter.Pack() is { } small)
        {
            Interlocked.Add(ref spent, small.Bytes);
            packed[marker - chromosome.FirstMarker] = small;
            found = small.Unpack(own);
        }

        kernels.IdleEmitters.Push(emitter);
        return found;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The Lander–Green forward and backward passes along one chromosome, for one batch after another.
/// One thread uses it at a time.
/// </summary>
/// <param name="loci">[marker].</param>
/// <param name="storageBytes">
/// About how much may be spent on forward distributions. Those that do not fit are recomputed from
/// checkpoints.
/// </param>
internal sealed unsafe class ForwardBackward(
    LocusHandle[] loci,
    IReadOnlyList<Family> families,
    long storageBytes,
    MarkerFaults faults,
    Work work
) : IDisposable
{
    // Distributions have mean 1 and this floor, so nothing underflows. It matters only once the
    // data's relative likelihood nears it.
    public const float Floor = 1e-17f;
    private const float LeastTrustedLikelihood = 1e-13f;
    private const int LeastSlots = 8;
    private const long EmissionStorageBytes = 16 << 20;

    private readonly PassMemory memory = new();
    private ChainStops stops = null!;
    private FamilyBatch batch = null!;
    private MarkerEmission emitter = null!;
    private BatchResult result = null!;
    private IPosteriorSummary summary = null!;
    private Floats* backward,
        emissions,
        slots;
    private int registers,
        slotCount,
        backwardStop;
    private bool keepsEmissions;

    public void Run(
        FamilyBatch next,
        ChainStops along,
        MarkerEmission emission,
        IPosteriorSummary rows,
        BatchResult into
    )
    {
        (batch, stops, emitter, summary, result, registers) = (
            next,
            along,
            emission,
            rows,
            into,
            next.Registers
        );
        long bytes = 32L * registers;
        keepsEmissions = bytes * stops.Chromosome.MarkerCount <= EmissionStorageBytes;
        slotCount = (int)
            Math.Min(stops.StopOfPoint.Length, Math.Max(LeastSlots, storageBytes / bytes));
        int emissionCount = keepsEmissions ? stops.Chromosome.MarkerCount : 1;
        backward = (Floats*)
            memory.Reserve(bytes * (1 + emissionCount + slotCount), work.Cancellation);
        emissions = backward + registers;
        slots = emissions + (nint)emissionCount * registers;
        if (keepsEmissions)
        {
            Emit(stops.Chromosome.FirstMarker, emissionCount);
        }

        new Span<Floats>(backward, registers).Fill(Floats.One);
        backwardStop = stops.Markers.Length - 1;
        Solve(0, stops.StopOfPoint.Length, null, 0);
    }

    public void Dispose() => memory.Dispose();

    /// <summary>
    /// The most positions that so many slots can serve with so many repeats of the forward pass:
    /// C(slots + repeats, repeats + 1).
    /// </summary>
    private static double Capacity(int slots, int repeats) =>
        repeats == 0 ? slots : Capacity(slots, repeats - 1) * (slots + repeats) / (repeats + 1);

    /// <summary>
    /// Summarises the positions from end − 1 down to first, given the forward distribution at the
    /// one before them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int first, int end, Floats* before, int usedSlots)
    {
        Floats* free = slots + (nint)usedSlots * registers;
        while (end - first > slotCount - usedSlots)
        {
            int repeats = 0;
            while (Capacity(slotCount - usedSlots, repeats + 1) < end - first)
            {
                repeats++;
            }

            int middle = first + (int)Capacity(slotCount - usedSlots, repeats);
            Forward(before, first - 1, free, middle - 1);
            Solve(middle, end, free, usedSlots + 1);
            end = middle;
        }

        for (int point = first; point < end; point++)
        {
            Floats* forward = free + (nint)(point - first) * registers;
            Forward(point == first ? before : forward - registers, point - 1, forward, point);
        }

        for (int point = end - 1; point >= first; point--)
        {
            Summarise(point, free + (nint)(point - first) * registers);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Floats* from, int fromPoint, Floats* to, int toPoint)
    {
        if (fromPoint < 0)
        {
            new Span<Floats>(to, registers).Fill(Floats.One);
        }
        else
        {
            LaneKernels.Copy(from, to, registers);
        }

        for (
            int stop = fromPoint < 0 ? 0 : stops.StopOfPoint[fromPoint] + 1,
                last = stops.StopOfPoint[toPoint];
            stop <= last;
            stop++
        )
        {
            work.ThrowIfCancelled();
            batch.Transition.Apply(to, stops.Rates[stop]);
            if (stops.Markers[stop] != ChainStops.NoMarker)
            {
                Observe(to, stops.Markers[stop]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Summarise(int point, Floats* forward)
    {
        for (; backwardStop > stops.StopOfPoint[point]; backwardStop--)
        {
            work.ThrowIfCancelled();
            if (stops.Markers[backwardStop] != ChainStops.NoMarker)
            {
                Observe(backward, stops.Markers[backwardStop]);
            }

            batch.Transition.Apply(backward, stops.Rates[backwardStop]);
        }

        Posterior posterior = new(
            forward,
            registers,
            batch.Lanes,
            Floats.One / Combine(forward, backward),
            batch.Walsh
        );
        if (result.HasEntropy)
        {
            posterior.Entropy(result.Entropy(point));
        }

        summary.Summarise(ref posterior, result.At(point));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(Floats* distribution, int marker)
    {
        Floats* emission = emissions;
        if (keepsEmissions)
        {
            emission += (nint)(marker - stops.Chromosome.FirstMarker) * registers;
        }
        else
        {
            Emit(marker, 1);
        }

        Floats scale =
            Vector256.Create((float)batch.Kernels.Space.Count) / Combine(distribution, emission);
        LaneKernels.Rescale(distribution, registers, scale, Vector256.Create(Floor));
    }

    /// <summary>Multiplies a distribution by some evidence, and gives each lane's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats Combine(Floats* distribution, Floats* evidence)
    {
        Floats sum = LaneKernels.Multiply(
            distribution,
            evidence,
            registers,
            out Floats unconditional
        );
        if (batch.Lanes == 1)
        {
            (sum, unconditional) = (
                Vector256.Create(Vector256.Sum(sum)),
                Vector256.Create(Vector256.Sum(unconditional))
            );
        }

        uint improbable = Vector256
            .LessThan(sum, unconditional * LeastTrustedLikelihood)
            .ExtractMostSignificantBits();
        if (improbable != 0)
        {
            faults.AddImprobable(batch, improbable);
        }

        return sum;
    }

    /// <summary>Fills the emissions of consecutive markers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Emit(int firstMarker, int count)
    {
        int snps = 0;
        foreach (LocusHandle locus in loci.AsSpan(firstMarker, count))
        {
            snps += locus.IsSnps ? 1 : 0;
        }

        if (snps < count)
        {
            EmitByFamily(firstMarker, count);
        }

        for (int done = 0; snps > 0 && done < count; done += MarkerEmission.MaxMarkers)
        {
            int first = firstMarker + done;
            int length = Math.Min(MarkerEmission.MaxMarkers, count - done);
            Floats* target = emissions + (nint)done * registers;
            emitter.FillSnps(batch, families, first, loci.AsSpan(first, length), target);
        }
    }

    /// <summary>One family at a time, so that its genotypes are read in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EmitByFamily(int firstMarker, int count)
    {
        new Span<Floats>(emissions, count * registers).Clear();
        for (int lane = 0; lane < batch.Lanes; lane++)
        {
            for (int done = 0; done < count; done += MarkerEmission.MaxMarkers)
            {
                EmitLane(
                    lane,
                    firstMarker + done,
                    Math.Min(MarkerEmission.MaxMarkers, count - done),
                    (float*)(emissions + (nint)done * registers) + lane
                );
            }
        }
    }

    /// <summary>
    /// A marker that no vector explains, like any marker in an empty lane, is made to say nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EmitLane(int lane, int firstMarker, int count, float* emission)
    {
        FamilyShape? member = lane < batch.Members.Length ? batch.Members[lane] : null;
        int lanes = batch.Lanes;
        uint silent = member is null
            ? (1u << count) - 1
            : emitter.Fill(
                families[member.Role.Family],
                member.People,
                firstMarker,
                loci.AsSpan(firstMarker, count),
                emission,
                lanes,
                work
            );
        for (; silent != 0; silent &= silent - 1)
        {
            int k = BitOperations.TrailingZeroCount(silent);
            if (member is not null)
            {
                faults.AddInconsistent(member.Role.Family, firstMarker + k);
            }

            for (
                nint i = 8 * (nint)registers * k, end = i + 8 * (nint)registers;
                i < end;
                i += lanes
            )
            {
                emission[i] = 1;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The forward and backward passes of small families, for one batch after another.
/// One thread uses it at a time.
/// </summary>
/// <param name="loci">[marker].</param>
/// <param name="storageBytes">About how much may be spent on forward distributions.</param>
internal sealed unsafe class ForwardBackward(
    LocusHandle[] loci,
    IReadOnlyList<Family> families,
    PassMemory memory,
    long storageBytes,
    MarkerFaults faults,
    Work work
) : CheckpointedPasses
{
    private const long EmissionStorageBytes = 16 << 20;

    private ChainStops stops = null!;
    private FamilyBatch batch = null!;
    private MarkerEmission emitter = null!;
    private BatchResult result = null!;
    private IPosteriorSummary summary = null!;
    private Floats* backward,
        emissions,
        slots;
    private int registers,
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
        int slotCount = SlotCount(stops.StopOfPoint.Length, bytes, storageBytes);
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
        Solve(stops.StopOfPoint.Length, slotCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Forward(int fromSlot, int fromPoint, int toSlot, int toPoint)
    {
        Floats* to = slots + (nint)toSlot * registers;
        if (fromSlot == Start)
        {
            new Span<Floats>(to, registers).Fill(Floats.One);
        }
        else
        {
            LaneKernels.Copy(slots + (nint)fromSlot * registers, to, registers);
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
    protected override void Summarise(int point, int slot)
    {
        Floats* forward = slots + (nint)slot * registers;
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

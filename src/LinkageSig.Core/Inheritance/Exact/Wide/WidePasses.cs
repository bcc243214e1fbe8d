using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The forward and backward passes of one large family. Memory is their bottleneck, so each part of
/// a distribution is weighed and summarised as soon as the transition has finished it, and it is
/// rescaled only as the next transition reads it.
/// </summary>
internal sealed unsafe class WidePasses : CheckpointedPasses
{
    // Keeps the same entry of two distributions out of the same set of a cache.
    private const int Gap = 512;

    private readonly FamilyBatch batch;
    private readonly ChainStops stops;
    private readonly IPosteriorSummary summary;
    private readonly BatchResult result;
    private readonly MarkerFaults faults;
    private readonly Work work;
    private readonly WideTransition transition;
    private readonly int count,
        partLength;
    private readonly Action<int> finish;

    // [part].
    private readonly (double Product, double Evidence)[] markerSums,
        posteriorSums;
    private readonly float[] entropies,
        partRows;

    private Unscaled[] slots = [];
    private Unscaled backward;
    private int backwardStop;
    private EmissionWindow window = null!;

    // What the step under way does to each part: `meeting` is set at a grid position.
    private float* moving;
    private BlockedValues? emission;
    private Unscaled? meeting;

    public WidePasses(
        ChainStops stops,
        IPosteriorSummary summary,
        BatchResult result,
        MarkerFaults faults,
        Work work
    )
    {
        (this.stops, this.summary, this.result, this.faults, this.work) = (
            stops,
            summary,
            result,
            faults,
            work
        );
        batch = result.Batch;
        transition = batch.Kernels.WideTransition;
        (count, partLength) = (batch.Kernels.Space.Count, transition.PartLength);
        int parts = count / partLength;
        (markerSums, posteriorSums) = (new (double, double)[parts], new (double, double)[parts]);
        entropies = new float[parts];
        partRows = new float[summary.TakesParts ? parts * summary.Rows : 0];
        finish = Finish;
    }

    public void Run(Family family, LocusHandle[] loci, PassMemory memory, long storageBytes)
    {
        InheritanceSpace space = batch.Kernels.Space;
        int points = stops.StopOfPoint.Length;
        slots = new Unscaled[SlotCount(points, sizeof(float) * (long)count, storageBytes)];
        int emissions = EmissionWindow.Capacity(space, stops.Chromosome.MarkerCount, work.Threads);
        long floats = (1L + slots.Length) * (count + Gap) + emissions * BlockEmission.Room(space);
        var free = (float*)memory.Reserve(sizeof(float) * floats, work.Cancellation);
        backward = Uniform(free);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = new Unscaled(free += count + Gap, 1, 0);
        }

        free += count + Gap;
        window = new(
            batch,
            family,
            stops.Chromosome,
            loci,
            free,
            emissions,
            storageBytes,
            faults,
            work
        );
        backwardStop = stops.Markers.Length - 1;
        Solve(points, slots.Length);
    }

    protected override void Forward(int fromSlot, int fromPoint, int toSlot, int toPoint)
    {
        float* to = slots[toSlot].Values;
        Unscaled x = fromSlot == Start ? Uniform(to) : slots[fromSlot];
        int first = fromSlot == Start ? 0 : stops.StopOfPoint[fromPoint] + 1;
        for (int stop = first; stop <= stops.StopOfPoint[toPoint]; stop++)
        {
            x = Step(x, to, stops.Rates[stop], stop, 1);
        }

        slots[toSlot] = x;
    }

    protected override void Summarise(int point, int slot)
    {
        for (; backwardStop >= stops.StopOfPoint[point]; backwardStop--)
        {
            meeting = backwardStop == stops.StopOfPoint[point] ? slots[slot] : null;
            bool isLast = backwardStop == stops.Markers.Length - 1;
            StepRates rates = isLast ? default : stops.Rates[backwardStop + 1];
            backward = Step(backward, backward.Values, rates, backwardStop, -1);
        }

        meeting = null;
        double total = Total(posteriorSums);
        if (result.HasEntropy)
        {
            result.Entropy(point)[0] = Entropy(total);
        }

        if (summary.TakesParts)
        {
            AverageParts(total, result.At(point));
        }
        else
        {
            Floats scale = Vector256.Create((float)(1 / total));
            Posterior whole = new((Floats*)slots[slot].Values, count / 8, 1, scale, batch.Walsh);
            summary.Summarise(ref whole, result.At(point));
        }
    }

    private Unscaled Uniform(float* values)
    {
        new Span<float>(values, count).Fill(1);
        return new Unscaled(values, 1, 0);
    }

    /// <summary>Moves a distribution to a stop, and observes any marker there.</summary>
    private Unscaled Step(Unscaled from, float* to, StepRates rates, int stop, int direction)
    {
        work.ThrowIfCancelled();
        int marker = stops.Markers[stop];
        emission = marker == ChainStops.NoMarker ? null : window.Of(marker, direction);
        moving = to;
        transition.Apply(from, to, rates, finish, work);
        return emission is null
            ? new Unscaled(to, 1, 0)
            : new Unscaled(to, (float)(count / Total(markerSums)), Floor);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(int start)
    {
        int part = start / partLength;
        if (meeting is { } forward)
        {
            Weigh(forward, new(moving), start, ref posteriorSums[part]);
            if ((start + transition.LeafLength) % partLength == 0)
            {
                SummarisePart(part, forward.Values + part * partLength);
            }
        }

        if (emission is { } marker)
        {
            Weigh(new(moving, 1, 0), marker, start, ref markerSums[part]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(
        in Unscaled x,
        in BlockedValues evidence,
        int start,
        ref (double Product, double Evidence) sums
    )
    {
        (double product, double total) = transition.Kernels.Weigh(
            x,
            evidence,
            start,
            transition.LeafLength
        );
        sums =
            start % partLength == 0
                ? (product, total)
                : (sums.Product + product, sums.Evidence + total);
    }

    /// <summary>Summarises the distribution given that the vector lies in one part.</summary>
    private void SummarisePart(int part, float* values)
    {
        Floats scale = Vector256.Create((float)(1 / posteriorSums[part].Product));
        Posterior given = new(
            (Floats*)values,
            partLength / 8,
            1,
            scale,
            batch.Kernels.PartWalsh,
            part * partLength
        );
        if (result.HasEntropy)
        {
            given.Entropy(entropies.AsSpan(part));
        }

        if (summary.TakesParts)
        {
            summary.Summarise(ref given, partRows.AsSpan(part * summary.Rows, summary.Rows));
        }
    }

    private double Total((double Product, double Evidence)[] sums)
    {
        (double product, double evidence) = (0, 0);
        foreach ((double Product, double Evidence) sum in sums)
        {
            (product, evidence) = (product + sum.Product, evidence + sum.Evidence);
        }

        if (product < evidence * LeastTrustedLikelihood)
        {
            faults.AddImprobable(batch, 1);
        }

        return product;
    }

    /// <summary>That of the choice of a part, plus the mean within the parts.</summary>
    private float Entropy(double total)
    {
        double entropy = 0;
        for (int part = 0; part < entropies.Length; part++)
        {
            double chance = posteriorSums[part].Product / total;
            entropy += chance * (entropies[part] - Math.Log2(chance));
        }

        return (float)entropy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageParts(double total, Span<float> rows)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            double sum = 0;
            for (int part = 0; part < posteriorSums.Length; part++)
            {
                sum += posteriorSums[part].Product * partRows[part * rows.Length + row];
            }

            rows[row] = (float)(sum / total);
        }
    }
}

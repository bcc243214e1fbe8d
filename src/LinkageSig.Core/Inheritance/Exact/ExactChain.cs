using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>One family's likelihood and paths, over every inheritance vector.</summary>
/// <remarks>
/// A path is traced back through the forward distributions. If they are too many to keep, only
/// every √n-th is, and the rest are computed again when their turn comes.
/// </remarks>
internal sealed unsafe class ExactChain : IDescentChain
{
    // 64 MB of forward distributions.
    private const int FloatsKept = 1 << 24;

    // Keeps the chances of many crossovers at once within the range of a float.
    private const float ArrivalScale = 1e18f;

    private readonly Study study;
    private readonly Family family;
    private readonly Chromosome chromosome;
    private readonly int[] people;
    private readonly InheritanceSpace space;
    private readonly LocusEmission emitter;
    private readonly float[] emission;

    // A distribution fills at least one register. The places past the vectors stay 0.
    private readonly int length;

    public ExactChain(Study study, Family family, int chromosome, Descent descent, int[] people)
    {
        (this.study, this.family, this.people) = (study, family, people);
        this.chromosome = study.ChromosomeNumbered(chromosome);
        space = new InheritanceSpace(descent);
        emitter = new LocusEmission(space);
        length = Math.Max(space.Count, Floats.Count);
        emission = new float[length];
    }

    public double? LogLikelihood(Work work)
    {
        XorTransform<Recombine> transition = Transition.Flips<Recombine>(space, 0, length);
        float[] forward = Uniform();
        double sum = 0;
        for (int locus = 0; locus < chromosome.MarkerCount; locus++)
        {
            sum += Advance(transition, forward, locus, work);
        }

        return sum;
    }

    public DescentPath SamplePath(RandomStream random, Work work) =>
        SamplePaths(1, random, work)[0];

    public DescentPath[] SamplePaths(int count, RandomStream random, Work work)
    {
        XorTransform<Recombine> transition = Transition.Flips<Recombine>(space, 0, length);
        int last = chromosome.MarkerCount - 1;
        int[][] paths = [.. Enumerable.Range(0, count).Select(_ => new int[last + 1])];
        var predicted = new float[length];
        var weights = new float[length];
        foreach ((int locus, float[] forward) in Backward(transition, work))
        {
            if (locus == last)
            {
                Array.ForEach(paths, vectors => vectors[last] = Draw(forward, random));
                continue;
            }

            // Most draws pass a step with no crossover, which needs no look at other vectors.
            BySex rates = RatesBefore(locus + 1);
            double noCrossover = ChanceOfNoCrossover(rates);
            forward.CopyTo(predicted, 0);
            Move(transition, predicted, rates);
            foreach (int[] vectors in paths)
            {
                int next = vectors[locus] = vectors[locus + 1];
                double stays = noCrossover * forward[next];
                if (random.NextDouble() * predicted[next] >= stays)
                {
                    work.ThrowIfCancelled();
                    WeighOrigins(transition, forward, next, rates, weights);
                    weights[next] = Math.Max(0, weights[next] - (float)(stays * ArrivalScale));
                    vectors[locus] = Draw(weights, random);
                }
            }
        }

        return Array.ConvertAll(paths, vectors =>
            Unfold(vectors, odds => random.NextDouble() * (1 + odds) < odds)
        );
    }

    public DescentPath BestPath(Work work)
    {
        XorTransform<Likelier> transition = Transition.Flips<Likelier>(space, 0, length);
        var vectors = new int[chromosome.MarkerCount];
        var weights = new float[length];
        foreach ((int locus, float[] forward) in Backward(transition, work))
        {
            bool isLast = locus == vectors.Length - 1;
            if (!isLast)
            {
                WeighOrigins(
                    transition,
                    forward,
                    vectors[locus + 1],
                    RatesBefore(locus + 1),
                    weights
                );
            }

            vectors[locus] = TensorPrimitives.IndexOfMax<float>(isLast ? forward : weights);
        }

        return Unfold(vectors, odds => odds > 1);
    }

    private static int Draw(float[] weights, RandomStream random)
    {
        double left = random.NextDouble() * Sum(weights);
        int vector = 0;
        for (int last = Array.FindLastIndex(weights, weight => weight > 0); vector < last; vector++)
        {
            left -= weights[vector];
            if (left < 0)
            {
                break;
            }
        }

        return vector;
    }

    private static double Sum(ReadOnlySpan<float> values)
    {
        // Single precision holds within a block.
        const int Block = 4096;
        double sum = 0;
        for (int start = 0; start < values.Length; start += Block)
        {
            sum += TensorPrimitives.Sum(
                values.Slice(start, Math.Min(Block, values.Length - start))
            );
        }

        return sum;
    }

    private static void Move<TButterfly>(
        XorTransform<TButterfly> transition,
        float[] x,
        BySex rates
    )
        where TButterfly : struct, IButterfly
    {
        fixed (float* start = x)
        {
            transition.Apply((Floats*)start, new StepRates(rates));
        }
    }

    /// <summary>Weighs each vector as the one that led to the next locus's.</summary>
    private static void WeighOrigins<TButterfly>(
        XorTransform<TButterfly> transition,
        float[] forward,
        int next,
        BySex rates,
        float[] weights
    )
        where TButterfly : struct, IButterfly
    {
        // The transition is symmetric, so moving back from a vector gives the chance of reaching it.
        Array.Clear(weights);
        weights[next] = ArrivalScale;
        Move(transition, weights, rates);
        TensorPrimitives.Multiply(forward, weights, weights);
    }

    private double ChanceOfNoCrossover(BySex rates) =>
        space.Descent.Meioses.Aggregate(1.0, (chance, slot) =>
            chance * (1 - (space.Descent.IsMaternal(slot) ? rates.Female : rates.Male))
        );

    /// <summary>The forward distributions from the last locus to the first, in reused arrays.</summary>
    private IEnumerable<(int Locus, float[] Forward)> Backward<TButterfly>(
        XorTransform<TButterfly> transition,
        Work work
    )
        where TButterfly : struct, IButterfly
    {
        int count = chromosome.MarkerCount;
        int stride = Math.Clamp(FloatsKept / length, (int)Math.Ceiling(Math.Sqrt(count)), count);
        float[][] forward = [.. Enumerable.Range(0, stride).Select(_ => new float[length])];
        List<float[]> checkpoints = [Uniform()];
        while (checkpoints.Count * stride < count)
        {
            Fill(checkpoints.Count - 1);
            work.Progress("", checkpoints.Count * stride / (2.0 * count));
            checkpoints.Add([.. forward[^1]]);
        }

        for (int block = checkpoints.Count - 1; block >= 0; block--)
        {
            for (int k = Fill(block) - 1; k >= 0; k--)
            {
                work.Progress("", 1 - (block * stride + k) / (2.0 * count));
                yield return (block * stride + k, forward[k]);
            }
        }

        int Fill(int block)
        {
            int loci = Math.Min(stride, count - block * stride);
            for (int k = 0; k < loci; k++)
            {
                (k == 0 ? checkpoints[block] : forward[k - 1]).CopyTo(forward[k], 0);
                Advance(transition, forward[k], block * stride + k, work);
            }

            return loci;
        }
    }

    /// <summary>
    /// Moves a distribution to a locus, and gives the log of the observations' chance.
    /// </summary>
    private double Advance<TButterfly>(
        XorTransform<TButterfly> transition,
        float[] forward,
        int locus,
        Work work
    )
        where TButterfly : struct, IButterfly
    {
        work.ThrowIfCancelled();
        Move(transition, forward, RatesBefore(locus));
        int marker = chromosome.FirstMarker + locus;
        double logFactor = emitter.Fill(
            study.Markers[marker],
            family.Genotypes.At(marker),
            people,
            emission,
            work
        );
        if (double.IsNegativeInfinity(logFactor))
        {
            return 0;
        }

        TensorPrimitives.Multiply(forward, emission, forward);
        double mean = Sum(forward) / space.Count;
        Span<float> vectors = forward.AsSpan(0, space.Count);
        TensorPrimitives.Divide(vectors, (float)mean, vectors);
        TensorPrimitives.Add(vectors, ForwardBackward.Floor, vectors);
        return logFactor + Math.Log(mean);
    }

    /// <summary>
    /// Turns vectors into the picks of every meiosis. A change among a founder's children is as
    /// well explained by crossovers in all the others, the fixed meiosis included.
    /// </summary>
    /// <param name="accept">Picks one of two outcomes by its odds.</param>
    private DescentPath Unfold(int[] vectors, Predicate<double> accept)
    {
        Descent descent = space.Descent;
        int[][] byFounder =
        [
            .. descent
                .Meioses.GroupBy(descent.GenomeOf)
                .Where(slots => descent.Pedigree[slots.Key].IsFounder)
                .Select(slots => slots.ToArray()),
        ];
        var picks = new byte[vectors.Length][];
        for (int locus = 0; locus < vectors.Length; locus++)
        {
            byte[] here = picks[locus] = new byte[descent.SlotCount];
            foreach (int slot in descent.Meioses)
            {
                here[slot] = (byte)((vectors[locus] & space.BitOf(slot)) != 0 ? 1 : 0);
            }

            BySex rates = RatesBefore(locus);
            foreach (int[] slots in locus == 0 ? [] : byFounder)
            {
                int changed = slots.Count(slot => here[slot] != picks[locus - 1][slot]);
                double rate = descent.IsMaternal(slots[0]) ? rates.Female : rates.Male;
                if (accept(Math.Pow(rate / (1 - rate), slots.Length - 2 * changed)))
                {
                    Array.ForEach(slots, slot => here[slot] ^= 1);
                }
            }
        }

        return new DescentPath(descent, people, picks);
    }

    private BySex RatesBefore(int locus)
    {
        int marker = chromosome.FirstMarker + locus;
        double from = study.Markers[locus == 0 ? marker : marker - 1].Position;
        return StepRates.Between(
            study.ModelOf(chromosome.Number),
            from,
            study.Markers[marker].Position
        );
    }

    private float[] Uniform()
    {
        var distribution = new float[length];
        distribution.AsSpan(0, space.Count).Fill(1);
        return distribution;
    }
}

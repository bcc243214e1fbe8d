using System.Numerics.Tensors;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>One family's likelihood and paths, over every inheritance vector.</summary>
/// <remarks>
/// A path is traced back through the forward distributions. Only every √n-th is kept, and the rest
/// are computed again when their turn comes.
/// </remarks>
internal sealed unsafe class ExactChain : IDescentChain
{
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

    public double LogLikelihood(Work work)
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
        Trace<Recombine>(
            weights => Draw(weights, random),
            odds => random.NextDouble() * (1 + odds) < odds,
            work
        );

    public DescentPath BestPath(Work work) =>
        Trace<Likelier>(
            weights => TensorPrimitives.IndexOfMax<float>(weights),
            odds => odds > 1,
            work
        );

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

    /// <param name="choose">Picks a vector by its weight.</param>
    /// <param name="accept">Picks one of two outcomes by its odds.</param>
    private DescentPath Trace<TButterfly>(
        Func<float[], int> choose,
        Predicate<double> accept,
        Work work
    )
        where TButterfly : struct, IButterfly
    {
        XorTransform<TButterfly> transition = Transition.Flips<TButterfly>(space, 0, length);
        int count = chromosome.MarkerCount;
        int stride = (int)Math.Ceiling(Math.Sqrt(count));
        List<float[]> checkpoints = [Uniform()];
        for (int start = 0; start + stride < count; start += stride)
        {
            checkpoints.Add(Stretch(transition, checkpoints[^1], start, stride, work)[^1]);
        }

        var vectors = new int[count];
        var arriving = new float[length];
        for (int block = checkpoints.Count - 1; block >= 0; block--)
        {
            int start = block * stride;
            float[][] forward = Stretch(
                transition,
                checkpoints[block],
                start,
                Math.Min(stride, count - start),
                work
            );
            for (int locus = start + forward.Length - 1; locus >= start; locus--)
            {
                float[] weights = forward[locus - start];
                if (locus + 1 < count)
                {
                    // The transition is symmetric, so this gives the chance of reaching the next
                    // vector.
                    Array.Clear(arriving);
                    arriving[vectors[locus + 1]] = 1e18f;
                    Move(transition, arriving, RatesBefore(locus + 1));
                    TensorPrimitives.Multiply(weights, arriving, weights);
                }

                vectors[locus] = choose(weights);
            }
        }

        return new DescentPath(space.Descent, people, Unfold(vectors, accept));
    }

    /// <summary>The forward distributions at some loci, from the one before them.</summary>
    private float[][] Stretch<TButterfly>(
        XorTransform<TButterfly> transition,
        float[] before,
        int start,
        int count,
        Work work
    )
        where TButterfly : struct, IButterfly
    {
        var forward = new float[count][];
        for (int k = 0; k < count; k++)
        {
            forward[k] = [.. k == 0 ? before : forward[k - 1]];
            Advance(transition, forward[k], start + k, work);
        }

        return forward;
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
    private byte[][] Unfold(int[] vectors, Predicate<double> accept)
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

        return picks;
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

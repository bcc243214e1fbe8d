using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// Moves a path of inheritance vectors, one row to a locus, by Gibbs steps on blocks of meioses.
/// For one thread.
/// </summary>
internal sealed class DescentSampler(FamilyLoci loci, BlockPlanner planner, Work work)
{
    // What a contradicted genotype weighs while a path is built, and in each sweep after that.
    private const float StartingTolerance = 0.02f;
    private static readonly float[] Annealing = [0.05f, 0.01f, 0.002f];

    private readonly BlockLikelihood likelihood = new(loci);
    private readonly BlockFilter filter = new(loci.Descent);
    private readonly PickRows renamed = new(loci.Count, loci.Descent.SlotCount);
    private readonly double[] exponents = new double[loci.Count];
    private readonly double[] renamedExponents = new double[loci.Count];

    /// <summary>Whether <see cref="Reweigh"/> leaves the first and the last row as they are.</summary>
    public (bool First, bool Last) HeldEnds { get; init; }

    /// <summary>A path of its own, built up through the pedigree and then annealed.</summary>
    public PickRows Start(RandomStream random)
    {
        PickRows path = new(loci.Count, loci.Descent.SlotCount);
        foreach (int slot in loci.Descent.Meioses)
        {
            likelihood.Roles[slot] = MeiosisRole.Cut;
        }

        likelihood.Tolerance = StartingTolerance;
        foreach (Block block in planner.Start(random))
        {
            Update(path, block, random);
        }

        foreach (float tolerance in planner.AreParentsTyped ? [] : Annealing)
        {
            likelihood.Tolerance = tolerance;
            Sweep(path, random);
        }

        likelihood.Tolerance = BlockLikelihood.LeastTolerance;
        return path;
    }

    public void Sweep(PickRows path, RandomStream random) =>
        Array.ForEach(planner.Sweep(random), block => Update(path, block, random));

    /// <summary>Draws a block anew, or without a random stream gives it its likeliest picks.</summary>
    public void Update(PickRows path, Block block, RandomStream? random)
    {
        Fill(path, block);
        if (block.Renaming is { } renaming)
        {
            path.CopyTo(renamed);
            for (int locus = 0; locus < loci.Count; locus++)
            {
                renaming.Apply(renamed[locus]);
            }

            Span<float> SecondHalf(int locus) => filter.Likelihoods(locus)[block.Choices..];
            likelihood.Fill(block, renamed, SecondHalf, renamedExponents);
            JoinRenamed(path, block);
        }

        filter.Forward(sums: random is not null);
        Write(filter.Back(random), block, path);
    }

    /// <summary>Draws a block that has no renaming, with weights on its choices at one locus.</summary>
    /// <returns>The log of the mean of those weights over the mean of some earlier ones.</returns>
    public double Reweigh(
        PickRows path,
        Block block,
        int locus,
        double[]? earlier,
        double[] weights,
        RandomStream random
    )
    {
        double before = earlier is null ? 0 : Filter(earlier);
        double after = Filter(weights);
        Write(filter.Back(random), block, path);
        return after - before;

        double Filter(double[] own)
        {
            Fill(path, block);
            double largest = own.Max();
            Span<float> table = filter.Likelihoods(locus);
            for (int choice = 0; choice < own.Length; choice++)
            {
                table[choice] = (float)(own[choice] / largest);
            }

            Hold(0, HeldEnds.First);
            Hold(loci.Count - 1, HeldEnds.Last);
            return filter.Forward(sums: true) + Math.Log(largest);
        }

        void Hold(int end, bool isHeld)
        {
            if (isHeld)
            {
                filter.Likelihoods(end).Clear();
                filter.Likelihoods(end)[block.ChoiceIn(path[end])] = 1;
            }
        }
    }

    /// <summary>Whether both ends are held, at different picks of a meiosis.</summary>
    public bool MustCross(PickRows path, int slot) =>
        HeldEnds is (true, true)
        && PickRows.Pick(path[0], slot) != PickRows.Pick(path[loci.Count - 1], slot);

    /// <summary>The loci at which a path contradicts genotypes that allow no errors.</summary>
    public int[] Contradicted(PickRows path) =>
        [.. Enumerable.Range(0, loci.Count).Where(locus => likelihood.IsContradicted(path, locus))];

    public PathFit Fit(PickRows path)
    {
        var table = new float[loci.Count];
        likelihood.Fill(new Block([]), path, l => table.AsSpan(l, 1), exponents);
        var crossovers = new double[loci.Count];
        foreach (int slot in loci.Descent.Meioses)
        {
            for (int locus = 1; locus < loci.Count; locus++)
            {
                if (PickRows.Pick(path[locus - 1], slot) != PickRows.Pick(path[locus], slot))
                {
                    crossovers[locus] += Math.Log(
                        loci.Steps[locus].In(loci.Descent.IsMaternal(slot))
                    );
                }
            }
        }

        double Log(float value, double exponent) =>
            Math.Log(Math.Max(value, float.Epsilon)) + exponent * Math.Log(2);
        return new PathFit([.. table.Zip(exponents, Log)], crossovers);
    }

    private static void Write(ReadOnlySpan<int> states, Block block, PickRows path)
    {
        for (int locus = 0; locus < states.Length; locus++)
        {
            block.Write(states[locus], path[locus]);
        }
    }

    private void Fill(PickRows path, Block block)
    {
        work.ThrowIfCancelled();
        filter.Begin(block, loci.Count);
        loci.Steps.CopyTo(filter.Steps);
        int choices = block.Choices;
        likelihood.Fill(block, path, locus => filter.Likelihoods(locus)[..choices], exponents);
    }

    /// <summary>Puts the two halves of each locus on one scale, and weighs the steps between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinRenamed(PickRows path, Block block)
    {
        // Lower weights would underflow in the filter.
        const float LeastWeight = 1e-18f;
        Renaming renaming = block.Renaming!;
        for (int locus = 0; locus < loci.Count; locus++)
        {
            double excess = renamedExponents[locus] - exponents[locus];
            if (excess != 0)
            {
                Span<float> lesser = filter
                    .Likelihoods(locus)
                    .Slice(excess > 0 ? 0 : block.Choices, block.Choices);
                TensorPrimitives.Multiply(lesser, float.Exp2((float)-Math.Abs(excess)), lesser);
            }

            if (locus == 0)
            {
                continue;
            }

            Odds odds = loci.Steps[locus];
            double plain = Weigh(path[locus - 1], path[locus], renaming, odds);
            double begin = Weigh(path[locus - 1], renamed[locus], renaming, odds);
            double end = Weigh(renamed[locus - 1], path[locus], renaming, odds);
            double held = Weigh(renamed[locus - 1], renamed[locus], renaming, odds);
            double scale = 1 / Math.Max(Math.Max(plain, held), Math.Max(begin, end));
            float Scaled(double weight) => Math.Max(LeastWeight, (float)(weight * scale));
            filter.RenamingSteps[locus] = new(
                Scaled(plain),
                Scaled(begin),
                Scaled(end),
                Scaled(held)
            );
        }
    }

    /// <summary>The product of the odds of a renaming's meioses that cross over between rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Weigh(
        ReadOnlySpan<ulong> from,
        ReadOnlySpan<ulong> to,
        Renaming renaming,
        Odds odds
    )
    {
        (int maternal, int paternal) = (0, 0);
        for (int word = 0; word < from.Length; word++)
        {
            ulong crossed = from[word] ^ to[word];
            maternal += BitOperations.PopCount(crossed & renaming.Maternal[word]);
            paternal += BitOperations.PopCount(crossed & renaming.Paternal[word]);
        }

        return Math.Max(1e-300, Power(odds.Female, maternal) * Power(odds.Male, paternal));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(double value, int exponent)
    {
        double product = 1;
        for (; exponent > 0; exponent >>= 1, value *= value)
        {
            product *= (exponent & 1) == 0 ? 1 : value;
        }

        return product;
    }
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// The likelihood of each choice of a block's picks at each locus, with the other meioses as a path
/// has them. For one thread.
/// </summary>
internal sealed class BlockLikelihood
{
    // What a contradicted genotype still weighs, so that a path which has one can be mended.
    public const float LeastTolerance = 1e-8f;

    private readonly FamilyLoci loci;
    private readonly StrandGraph graph;
    private readonly TwoAlleleLikelihood snps;
    private readonly AlleleComponents components;

    public BlockLikelihood(FamilyLoci loci)
    {
        this.loci = loci;
        graph = new StrandGraph(loci.Descent, loci.Typed);
        snps = new TwoAlleleLikelihood(loci.Descent, graph);
        components = new AlleleComponents(loci.Descent, graph);
    }

    /// <summary>[slot], for the meioses outside the block.</summary>
    public MeiosisRole[] Roles => graph.Roles;

    /// <summary>The weight of a contradicted genotype. A chain starts with a high one.</summary>
    public float Tolerance { get; set; } = LeastTolerance;

    /// <param name="table">Gives the place for a locus's likelihoods, by choice.</param>
    /// <param name="exponents">[locus]: the likelihoods lack this power of two.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Block block, PickRows path, Func<int, Span<float>> table, double[] exponents)
    {
        SetRoles(block, MeiosisRole.Free);
        snps.Floor = Tolerance;
        (int locus, int end) = (0, loci.Count);
        while (locus < end)
        {
            // One graph serves until a meiosis on which it depends crosses over.
            int traced = locus;
            graph.Trace(path[traced]);
            bool Serves(int next) => next < end && path.Agree(traced, next, graph.Deciding);
            do
            {
                int count = 1;
                if (loci.HasTwoAlleles[locus])
                {
                    while (
                        count < LaneElimination.LaneCount
                        && Serves(locus + count)
                        && loci.HasTwoAlleles[locus + count]
                    )
                    {
                        count++;
                    }

                    FillSnps(block, locus, count, table, exponents);
                }
                else
                {
                    exponents[locus] = FillMarker(block, locus, path[locus], table(locus));
                }

                locus += count;
            } while (Serves(locus));
        }

        SetRoles(block, MeiosisRole.Fixed);
    }

    /// <summary>Whether a path contradicts the genotypes at a locus that allows no errors.</summary>
    public bool IsContradicted(PickRows path, int locus)
    {
        if (!loci.Markers[locus].IsExact)
        {
            return false;
        }

        graph.Trace(path[locus]);
        components.Load(loci.Markers[locus], loci.GenotypesAt(locus));
        return components.Conflicts > 0;
    }

    private void SetRoles(Block block, MeiosisRole role)
    {
        foreach (int slot in block.Slots)
        {
            Roles[slot] = role;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSnps(
        Block block,
        int first,
        int count,
        Func<int, Span<float>> table,
        double[] exponents
    )
    {
        ReadOnlySpan<Vector512<float>> lanes = snps.Compute(loci.Snps, first, block.Slots);
        ref float values = ref Unsafe.As<Vector512<float>, float>(
            ref MemoryMarshal.GetReference(lanes)
        );
        for (int lane = 0; lane < count; lane++)
        {
            Span<float> own = table(first + lane);
            for (int choice = 0; choice < own.Length; choice++)
            {
                own[choice] = Unsafe.Add(ref values, choice * LaneElimination.LaneCount + lane);
            }

            exponents[first + lane] = snps.Exponent[lane];
        }
    }

    private double FillMarker(Block block, int locus, ReadOnlySpan<ulong> row, Span<float> table)
    {
        // Until the path fits, a mismatch must weigh enough to be mended a step at a time.
        const float Mending = 1e-4f;
        components.Load(loci.Markers[locus], loci.GenotypesAt(locus));
        double mismatch = Math.Max(Tolerance, loci.Markers[locus].IsExact ? 0 : Mending);
        mismatch = mismatch > LeastTolerance ? mismatch : 0;
        components.Fill(block.Slots, mismatch, table);
        if (mismatch == 0 && (components.Conflicts > 0 || table[block.ChoiceIn(row)] == 0))
        {
            components.Fill(block.Slots, mismatch = LeastTolerance, table);
        }

        float largest = Math.Max(TensorPrimitives.Max<float>(table), 1e-30f);
        TensorPrimitives.Multiply(table, 1 / largest, table);
        double exponent = components.Exponent + Math.Log2(largest);
        return components.Conflicts == 0
            ? exponent
            : exponent + components.Conflicts * Math.Log2(mismatch);
    }
}

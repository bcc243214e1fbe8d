using System.Runtime.Intrinsics;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// A trait's likelihood ratio at one position where rare vectors carry it, by annealed importance
/// sampling (Neal 2001). The trait joins the nearby markers as a locus whose likelihood is raised
/// to a power that climbs from 0 to 1. The estimate is unbiased, given the path further away.
/// </summary>
internal sealed class RatioAnnealer
{
    // The window reaches at least this far on each side.
    private const double ReachInCentimorgans = 4;
    private const int ReachInLoci = 16;

    // It keeps a vector that the trait rules out within reach of the others.
    private const double LeastRatio = 1e-7;

    private readonly FamilyLoci whole;
    private readonly FamilyLoci window;
    private readonly BlockPlanner planner;
    private readonly TraitLikelihood trait;
    private readonly DescentSampler sampler;
    private readonly int first;
    private readonly int traitLocus;

    public RatioAnnealer(
        FamilyLoci loci,
        BlockPlanner planner,
        TraitLikelihood trait,
        double position,
        Work work
    )
    {
        (whole, this.planner, this.trait) = (loci, planner, trait);
        int Before(double place) => loci.Positions.Count(other => other <= place);
        int next = Before(position);
        first = Math.Max(0, Math.Min(next - ReachInLoci, Before(position - ReachInCentimorgans)));
        int end = Math.Min(
            loci.Count,
            Math.Max(next + ReachInLoci, Before(position + ReachInCentimorgans))
        );
        traitLocus = next - first;
        window = loci.Window(first..end, next, position);
        sampler = new DescentSampler(window, planner, work)
        {
            HeldEnds = (first > 0, end < loci.Count),
        };
    }

    /// <param name="path">A draw given the markers, which is left as it is.</param>
    /// <param name="atTrait">A draw at the position, given that path.</param>
    public double Estimate(
        PickRows path,
        ReadOnlySpan<ulong> atTrait,
        int steps,
        RandomStream random
    )
    {
        PickRows local = new(window.Count, whole.Descent.SlotCount);
        for (int locus = 0; locus < window.Count; locus++)
        {
            int own = first + locus - (locus > traitLocus ? 1 : 0);
            (locus == traitLocus ? atTrait : path[own]).CopyTo(local[locus]);
        }

        // Most of the doubt is about where these cross over, and each step sums over that.
        int[] crossing = [.. whole.Descent.Meioses.Where(slot => sampler.MustCross(local, slot))];
        double logWeight = 0;
        for (int step = 0; step < steps; step++)
        {
            (double from, double to) = ((double)step / steps, (step + 1.0) / steps);
            Block block = planner.Among(
                crossing.Length > 0 ? crossing : whole.Descent.Meioses,
                random
            );
            double[] ratios = Ratios(local, block);
            logWeight += sampler.Reweigh(
                local,
                block,
                traitLocus,
                Raise(ratios, from),
                Raise(ratios, to),
                random
            );
            foreach (Block other in step + 1 < steps ? planner.Sweep(random, renames: false) : [])
            {
                sampler.Reweigh(
                    local,
                    other,
                    traitLocus,
                    null,
                    Raise(Ratios(local, other), to),
                    random
                );
            }
        }

        return Math.Exp(logWeight);
    }

    private static double[] Raise(double[] ratios, double power) =>
        Array.ConvertAll(ratios, ratio => Math.Pow(ratio, power));

    /// <summary>[choice of the block's picks at the trait locus].</summary>
    private double[] Ratios(PickRows local, Block block)
    {
        ReadOnlySpan<Vector512<float>> table = trait.Compute(
            local[traitLocus],
            whole.Descent.Meioses.Length,
            block.Slots
        );
        double unit = trait.Ratio(Vector512<float>.One, 0);
        var ratios = new double[table.Length];
        for (int choice = 0; choice < ratios.Length; choice++)
        {
            ratios[choice] = LeastRatio + unit * table[choice][0];
        }

        return ratios;
    }
}

using System.Numerics.Tensors;
using LinkageSig.Pedigrees;

namespace LinkageSig.Significance.Tilting;

/// <summary>A level that is still too uncertain.</summary>
/// <param name="Highest">How many of the draws reach it.</param>
/// <param name="Excess">Its variance, over the variance that is wanted.</param>
internal readonly record struct Shortfall(int Highest, double Excess);

/// <summary>
/// Shares the next replicates among the proposals. Every draw tells how each proposal would have
/// weighed it, so the variance of any mixture can be estimated, and it is convex in the shares.
/// </summary>
internal sealed class MixturePlanner
{
    // This part of every round keeps to the first mixture, which bounds all the weights.
    private const double DefensiveShare = 0.2;
    private const double PlainShare = 0.25;
    private const int Steps = 30;

    public MixturePlanner(TiltedDropper dropper)
    {
        // X gets more than its length deserves, since its law may be quite unlike the autosomes'.
        double Share(ChromosomeKind kind) =>
            Math.Sqrt(dropper.Chromosomes.Where(c => c.Kind == kind).Sum(c => c.Points));
        double ShareInKind(Proposal proposal) =>
            proposal.Tilts is null
                ? PlainShare
                : (1 - PlainShare) / (dropper.Proposals.Count(p => p.Kind == proposal.Kind) - 1);
        First = [.. dropper.Proposals.Select(each => Share(each.Kind) * ShareInKind(each))];
        TensorPrimitives.Divide(First, First.Sum(), First);
    }

    /// <summary>[proposal]: the mixture before anything is known.</summary>
    public double[] First { get; }

    /// <summary>The mixture for so many more draws that most reduces the worst excesses.</summary>
    public double[] Next(WeightedMaxima sample, Shortfall[] shortfalls, int more, Work work)
    {
        double[] mixture = [.. First];
        for (int step = 0; step < Steps; step++)
        {
            work.ThrowIfCancelled();

            // At the optimum every proposal in use gains as much from one more draw.
            double[] gains = Gains(sample, shortfalls, Defended(mixture), more);
            double mean = TensorPrimitives.Dot(gains, mixture);
            if (!(mean > 0))
            {
                break;
            }

            TensorPrimitives.Multiply(mixture, gains, mixture);
            TensorPrimitives.Divide(mixture, mean, mixture);
        }

        return Defended(mixture);
    }

    /// <summary>[proposal]: how fast its draws would lower the sum of squared excesses.</summary>
    private static double[] Gains(
        WeightedMaxima sample,
        Shortfall[] shortfalls,
        double[] mixture,
        int more
    )
    {
        // A level's variance is about Σ (weight now) × (weight then) over the draws that reach it.
        int count = shortfalls.Max(shortfall => shortfall.Highest);
        double[] now = sample.Weights[..count];
        var then = new double[count];
        for (int i = 0; i < count; i++)
        {
            then[i] =
                1 / (1 / now[i] + more * TensorPrimitives.Dot(sample.Draws[i].Densities, mixture));
        }

        var stakes = new double[count];
        foreach ((int highest, double excess) in shortfalls)
        {
            double unit = now[..highest].Max();
            double[] scaled = Array.ConvertAll(now[..highest], weight => weight / unit);
            double[] terms = [.. scaled.Select((weight, i) => weight * then[i] / unit)];
            double perTerm = excess / TensorPrimitives.SumOfSquares<double>(scaled);
            double remaining = perTerm * terms.Sum();
            TensorPrimitives.MultiplyAdd(
                terms,
                remaining * perTerm,
                stakes.AsSpan(0, highest),
                stakes
            );
        }

        var gains = new double[mixture.Length];
        for (int i = 0; i < count; i++)
        {
            TensorPrimitives.MultiplyAdd(
                sample.Draws[i].Densities,
                stakes[i] * then[i],
                gains,
                gains
            );
        }

        return gains;
    }

    private double[] Defended(double[] mixture) =>
        [.. mixture.Zip(First, (share, first) => double.Lerp(share, first, DefensiveShare))];
}

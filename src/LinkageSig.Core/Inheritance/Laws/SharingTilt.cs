using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Laws;

/// <summary>
/// Draws inheritance vectors that favour sharing, with the weights that undo the favour. For one
/// thread.
/// </summary>
/// <remarks>
/// In a large pedigree most of S_all's variance comes from vectors too rare for plain sampling, in
/// which nearly all the affected carry one allele. Here each founder allele may have a tilt t,
/// under which a vector is t times likelier for each affected carrier. The tilts are never drawn:
/// each meiosis follows their posterior given the meioses before it, so a vector's chance is a
/// plain product.
/// </remarks>
internal sealed class SharingTilt
{
    // These draws keep every weight below 1 / PlainShare.
    private const double PlainShare = 0.25;

    // The prior chance of a tilt for the founders with the most affected descendants.
    private const double MostTilted = 0.25;
    private const double Sure = 0.999;

    private static readonly double[] Tilts = [1, 2, 4, 16, 1e4];

    // [meiosis × tilts + tilt]: the chance that an allele with that tilt is passed on.
    private readonly double[] passes;

    // [allele × tilts + tilt].
    private readonly double[] prior,
        posterior;

    public SharingTilt(SharingPaths paths)
    {
        double[][] byTilt = Array.ConvertAll(Tilts, tilt => ChancesOfInheriting(paths, tilt));
        passes = [.. paths.Meioses.SelectMany(slot => byTilt.Select(chances => chances[slot / 2]))];
        double[] reach =
        [
            .. paths.Descent.Source.Select(
                (source, slot) =>
                    source != slot
                        ? 0.0
                        : paths
                            .SlotsBelow(slot)
                            .Select(below => below / 2)
                            .Distinct()
                            .Count(person => paths.IsAffected[person])
            ),
        ];
        double widest = reach.DefaultIfEmpty().Max();
        prior =
        [
            .. reach
                .Select(count => MostTilted * Math.Pow(count / widest, 2))
                .SelectMany(tilted =>
                    Tilts.Select(tilt => tilt == 1 ? 1 - tilted : tilted / (Tilts.Length - 1))
                ),
        ];
        posterior = new double[prior.Length];
    }

    /// <summary>Returns the vector's chance without linkage, over its chance here.</summary>
    public double Drop(InheritanceWalk walk, RandomStream random)
    {
        prior.CopyTo(posterior, 0);
        bool plain = random.NextDouble() < PlainShare;
        double favour = 1;
        walk.Drop(
            (meiosis, first, second) =>
            {
                double forFirst = ChanceOfPassing(meiosis, first),
                    forSecond = ChanceOfPassing(meiosis, second);
                double chance =
                    forFirst
                    * (1 - forSecond)
                    / (forFirst * (1 - forSecond) + forSecond * (1 - forFirst));
                bool takesFirst = random.NextDouble() < (plain ? 0.5 : chance);
                favour *= 2 * (takesFirst ? chance : 1 - chance);
                if (first != second)
                {
                    Observe(meiosis, first, takesFirst);
                    Observe(meiosis, second, !takesFirst);
                }

                return takesFirst ? 0 : 1;
            }
        );
        return 1 / (PlainShare + (1 - PlainShare) * favour);
    }

    /// <summary>
    /// [person]: M/(1 + M), where M is the mean of t^(affected carriers) over the descent of an
    /// allele that the person has.
    /// </summary>
    private static double[] ChancesOfInheriting(SharingPaths paths, double tilt)
    {
        Pedigree pedigree = paths.Descent.Pedigree;
        double[] gain = Array.ConvertAll(paths.IsAffected, affected => affected ? tilt : 1);
        for (int i = pedigree.Count - 1; i >= 0; i--)
        {
            if (pedigree[i].IsLaterTwin)
            {
                gain[pedigree[i].Twin] *= gain[i];
            }
            else if (!pedigree[i].IsFounder)
            {
                gain[pedigree[i].Father] *= (1 + gain[i]) / 2;
                gain[pedigree[i].Mother] *= (1 + gain[i]) / 2;
            }
        }

        return Array.ConvertAll(gain, mean => Math.Min(Sure, 1 / (1 + 1 / mean)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ChanceOfPassing(int meiosis, int allele)
    {
        double chance = 0;
        for (int tilt = 0; tilt < Tilts.Length; tilt++)
        {
            chance +=
                posterior[allele * Tilts.Length + tilt] * passes[meiosis * Tilts.Length + tilt];
        }

        return chance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(int meiosis, int allele, bool passed)
    {
        Span<double> chances = posterior.AsSpan(allele * Tilts.Length, Tilts.Length);
        double total = 0;
        for (int tilt = 0; tilt < chances.Length; tilt++)
        {
            double pass = passes[meiosis * Tilts.Length + tilt];
            total += chances[tilt] *= passed ? pass : 1 - pass;
        }

        foreach (ref double chance in chances)
        {
            chance /= total;
        }
    }
}

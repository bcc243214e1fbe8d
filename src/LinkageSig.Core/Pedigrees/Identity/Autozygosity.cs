using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>Finds long runs of homozygosity, which show that a person's parents are related.</summary>
internal static class Autozygosity
{
    // The share of heterozygous calls within a run, which are errors.
    private const double Errors = 0.02;

    // A run's log likelihood ratio, and its length in cM. Shorter ones come from ancestors who are
    // too remote to matter, or from disequilibrium.
    private const double Evidence = 14;
    private const double Shortest = 5;

    // The child of second cousins has about 55 cM in runs, and that of first cousins 220.
    private const double LeastLength = 50;
    private const double LeastExcess = 0.025;

    /// <summary>Their share of the panel in runs, if the pedigree cannot explain it.</summary>
    public static double? Unexplained(Specimen person, IdentityPanel panel)
    {
        const double Deviations = 5;
        (double share, double length) = panel.HasOnlySnps ? InRuns(person, panel) : default;
        double expected = person.Inbreeding;

        // The upper tail is long, so the variance is taken halfway there.
        double halfway = expected == 0 ? 0 : (expected + share) / 2;
        double deviation = Math.Sqrt(halfway * (1 - halfway) * panel.CollateralShare);
        return length >= LeastLength && share > expected + LeastExcess + Deviations * deviation
            ? share
            : null;
    }

    /// <summary>
    /// A run is a stretch of greatest summed score, against the person's own heterozygosity, so no
    /// allele frequencies are needed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Share, double Length) InRuns(Specimen person, IdentityPanel panel)
    {
        ReadOnlySpan<ulong> first = person.First;
        ReadOnlySpan<ulong> second = person.Second;
        (double typed, double heterozygous) = (0, 0);
        for (int word = 0; word < first.Length; word++)
        {
            typed += BitOperations.PopCount(first[word] | second[word]);
            heterozygous += BitOperations.PopCount(first[word] & second[word]);
        }

        double rate = heterozygous / typed;
        if (!(rate is > 2 * Errors and < 1))
        {
            return default;
        }

        // By the number of different alleles at a site.
        ReadOnlySpan<double> scores =
        [
            0,
            Math.Log((1 - Errors) / (1 - rate)),
            Math.Log(Errors / rate),
        ];
        (double sites, double length) = (0, 0);
        foreach ((int from, int to) in panel.Chromosomes)
        {
            (double score, double best, int start, int end) = (0, 0, from, from);
            int last = MayHaveRun(first, second, from, to, scores) ? to - 1 : -1;
            for (int site = from; site <= last; site++)
            {
                score += scores[
                    (int)((first[site >> 6] >> site & 1) + (second[site >> 6] >> site & 1))
                ];
                (best, end) = score > best ? (score, site) : (best, end);
                if (score > 0 && score > best - Evidence && site < last)
                {
                    continue;
                }

                double span =
                    best < Evidence
                        ? 0
                        : panel.MarkerAt(end).Position - panel.MarkerAt(start).Position;
                if (span >= Shortest)
                {
                    (sites, length) = (sites + end - start + 1, length + span);
                }

                (score, best, start) = (0, 0, site + 1);
            }
        }

        return (sites / panel.Count, length);
    }

    /// <summary>A bound on the best score, eight sites at a time, that few chromosomes pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool MayHaveRun(
        ReadOnlySpan<ulong> first,
        ReadOnlySpan<ulong> second,
        int from,
        int to,
        ReadOnlySpan<double> scores
    )
    {
        double bound = 0;
        for (int site = from & ~7; site < to; site += 8)
        {
            (byte a, byte b) = (
                (byte)(first[site >> 6] >> site),
                (byte)(second[site >> 6] >> site)
            );
            double gain = scores[1] * BitOperations.PopCount((uint)(a ^ b));
            double loss = scores[2] * BitOperations.PopCount((uint)(a & b));
            if (bound + gain >= Evidence)
            {
                return true;
            }

            bound = gain + double.MaxNative(0, bound + loss);
        }

        return false;
    }
}

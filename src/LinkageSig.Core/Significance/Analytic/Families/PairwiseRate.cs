using LinkageSig.Inheritance.Laws;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The crossover rate of a quantitative trait's score, Σ w (π − E π) over pairs of measured
/// relatives.
/// </summary>
/// <remarks>
/// When the w are uncorrelated and alike, as for a trait of low heritability, it is the pairs'
/// rates weighted by Var π.
/// </remarks>
internal static class PairwiseRate
{
    public const double OfSibs = 2;

    /// <param name="people">[family]: those who are measured.</param>
    public static double Of(Study study, IReadOnlyList<int[]> people, LawOptions options, Work work)
    {
        List<(string Id, AffectedPedigree Shape)> others = [];
        List<double> variances = [];
        double ofSibs = 0;
        foreach ((Family family, int[] measured) in study.Families.Zip(people))
        {
            Pedigree pedigree = family.Pedigree;
            foreach (
                (int first, int second) in measured.SelectMany(
                    (second, place) => measured.Take(place).Select(first => (first, second))
                )
            )
            {
                work.ThrowIfCancelled();
                double variance = Variance(pedigree, first, second, options.Kind);
                if (pedigree.Kinship(first, second) == 0.25 && pedigree.AreFullSibs(first, second))
                {
                    ofSibs += variance;
                }
                else if (variance > 1e-12)
                {
                    others.Add(
                        (family.Id, AffectedPedigree.Of(pedigree, [first, second], options.Kind))
                    );
                    variances.Add(variance);
                }
            }
        }

        ScoreLaw[] laws = FamilyLaws.Of(
            others,
            options with
            {
                Statistic = Statistic.NplPairs,
            },
            work
        );
        double total = ofSibs + variances.Sum();
        return total > 0
            ? (
                OfSibs * ofSibs
                + laws.Zip(variances, (law, variance) => law.CrossoverRate.Value * variance).Sum()
            ) / total
            : throw new LinkageException(
                "NoInformativeFamily",
                "No family has two measured relatives whose sharing can vary."
            );
    }

    /// <summary>Of π = d(P1/2 + P2), for two people who are not inbred. d is 2 for a male on X.</summary>
    private static double Variance(Pedigree pedigree, int first, int second, ChromosomeKind kind)
    {
        double kinship = kind.Kinship(pedigree, first, second);
        int dosage = kind.Dosage(pedigree, first, second);
        double both = kind.BothShared(pedigree, first, second);
        return dosage * kinship + dosage * dosage * both / 2 - 4 * kinship * kinship;
    }
}

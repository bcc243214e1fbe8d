using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Tests;

/// <summary>
/// Sharing scores and the crossover rate as Ängquist and Hössjer define them, with no symmetry and
/// no shortcut.
/// </summary>
internal static class PlainNpl
{
    /// <param name="alleles">Two founder alleles for each affected person.</param>
    public static double Score(Statistic statistic, int[] alleles) =>
        statistic == Statistic.NplPairs
            ? Enumerable
                .Range(0, alleles.Length)
                .Sum(i =>
                    Enumerable
                        .Range(0, i)
                        .Where(j => alleles[i] == alleles[j])
                        .Sum(j => i / 2 == j / 2 ? 2 : 1)
                )
            : MeanOverChoices(alleles, 0, new int[alleles.DefaultIfEmpty().Max() + 1]);

    /// <summary>
    /// The standardised score of each of the 2^meioses inheritance vectors. A constant score is 0.
    /// </summary>
    public static double[] Scores(Pedigree pedigree, int[] affected, Statistic statistic)
    {
        var raw = new double[1 << ParentOfEachMeiosis(pedigree).Length];
        int[] alleles = new int[2 * pedigree.Count],
            carried = new int[2 * affected.Length];
        for (int vector = 0; vector < raw.Length; vector++)
        {
            for (int slot = 0, meiosis = 0; slot < alleles.Length; slot++)
            {
                Person person = pedigree[slot / 2];
                alleles[slot] =
                    person.IsLaterTwin ? alleles[2 * person.Twin + slot % 2]
                    : person.IsFounder ? slot
                    : alleles[
                        2 * (slot % 2 == 0 ? person.Father : person.Mother)
                            + (vector >> meiosis++ & 1)
                    ];
            }

            for (int i = 0; i < carried.Length; i++)
            {
                carried[i] = alleles[2 * affected[i / 2] + i % 2];
            }

            raw[vector] = Score(statistic, carried);
        }

        double mean = raw.Average(),
            deviation = Math.Sqrt(raw.Average(score => (score - mean) * (score - mean)));
        return Array.ConvertAll(raw, score => deviation < 1e-9 ? 0 : (score - mean) / deviation);
    }

    /// <summary>(24), which is (12) when both rates are 1.</summary>
    public static double CrossoverRate(
        Pedigree pedigree,
        int[] affected,
        Statistic statistic,
        double femaleRate = 1,
        double maleRate = 1
    )
    {
        double[] scores = Scores(pedigree, affected, statistic);
        double[] rates = Array.ConvertAll(ParentOfEachMeiosis(pedigree), parent =>
            pedigree[parent].Sex == Sex.Female ? femaleRate : maleRate
        );
        double sum = 0;
        for (int vector = 0; vector < scores.Length; vector++)
        {
            for (int meiosis = 0; meiosis < rates.Length; meiosis++)
            {
                double jump = scores[vector] - scores[vector ^ 1 << meiosis];
                sum += rates[meiosis] * jump * jump;
            }
        }

        return sum / scores.Length / 4;
    }

    private static int[] ParentOfEachMeiosis(Pedigree pedigree) =>
        [
            .. pedigree
                .People.Where(person => !person.IsFounder && !person.IsLaterTwin)
                .SelectMany(person => new[] { person.Father, person.Mother }),
        ];

    /// <summary>
    /// (3), over every choice of one allele from each person. Taking an allele for the k-th time
    /// multiplies Π b! by k.
    /// </summary>
    private static double MeanOverChoices(int[] alleles, int first, int[] taken)
    {
        if (first == alleles.Length)
        {
            return 1;
        }

        double sum = 0;
        for (int slot = first; slot < first + 2; slot++)
        {
            sum += ++taken[alleles[slot]] * MeanOverChoices(alleles, first + 2, taken);
            taken[alleles[slot]]--;
        }

        return sum / 2;
    }
}

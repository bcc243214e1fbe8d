using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;
using LinkageSig.Tests;

namespace LinkageSig.Benchmarks;

/// <summary>
/// The exact crossover rate of an 18-bit family, and the plain enumeration that the tests check it
/// against. Both use one thread.
/// </summary>
internal static class AnalyticBenchmark
{
    /// <param name="arguments">The numbers of affected cousins in the two sibships.</param>
    public static IEnumerable<(string Case, double Seconds)> Run(string[] arguments)
    {
        int[] sizes = Array.ConvertAll(arguments, int.Parse),
            affected = [.. Enumerable.Range(6, sizes.Sum())];
        Pedigree pedigree = Shapes.Cousins(sizes[0], sizes[1]);
        double exact = 0,
            plain = 0;
        (string, double)[] times =
        [
            (
                "Exact",
                Timing.Median(9, () =>
                    exact = FamilyLaws
                        .Of(
                            [("", AffectedPedigree.Of(pedigree, affected))],
                            new LawOptions(),
                            Work.Default
                        )[0]
                        .CrossoverRate.Value
                )
            ),
            (
                "Plain",
                Timing.Once(() =>
                    plain = PlainNpl.CrossoverRate(pedigree, affected, Statistic.NplAll)
                )
            ),
        ];
        return Math.Abs(exact - plain) < 1e-7
            ? times
            : throw new InvalidOperationException($"The rates differ: {exact} and {plain}.");
    }
}

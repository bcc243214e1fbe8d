using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Benchmarks;

/// <summary>
/// Multiplier draws from scores to maxima, and the time that the same multiply-adds take from
/// registers alone.
/// </summary>
internal static class MultiplierBenchmark
{
    /// <param name="arguments">Families, positions, replicates, rounds and threads.</param>
    public static IEnumerable<(string Case, double Seconds)> Run(string[] arguments)
    {
        int[] sizes = Array.ConvertAll(arguments, int.Parse);
        (int families, int positions, int replicates, int rounds) = (
            sizes[0],
            sizes[1],
            sizes[2],
            sizes[3]
        );
        Work work = new() { Threads = sizes[4] };
        NullRequest request = new()
        {
            Method = NullMethod.Multiplier,
            Seed = 1,
            Scores = [RandomScores(families, positions)],
        };
        return
        [
            (
                "Draws",
                Timing.Median(rounds, () => MultiplierNulls.Maxima(request, 0, replicates, work))
            ),
            (
                "Peak",
                Timing.Median(rounds, () =>
                    work.For(100, _ => Peak.Run(2.0 * families * positions * replicates / 100))
                )
            ),
        ];
    }

    private static AnalysisScores RandomScores(int families, int positions)
    {
        RandomStream random = new(1);
        string[] names = [.. Enumerable.Range(0, families).Select(family => $"F{family}")];
        FamilyScores scores = new(
            1,
            Array.ConvertAll(names, _ =>
                Enumerable.Range(0, positions).Select(_ => (float)random.NextNormal()).ToArray()
            )
        );
        return new(
            "Random",
            names,
            names,
            ["Linkage"],
            PolyhedralCone.Orthant(1),
            [
                .. Enumerable
                    .Range(0, positions)
                    .Select(point => new ScoreSite(1, point, scores, point)),
            ]
        );
    }
}

using LinkageSig.Scans;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Significance.Multiplier;

/// <summary>Gathers the score rows of one analysis, in any order.</summary>
/// <param name="first">Every row must agree with it on what holds for the whole analysis.</param>
internal sealed class ScoreRowCollector(ScoreRecord first)
{
    public const int MostComponents = 64;

    // Beyond these, single precision loses a score.
    private const double LargestScore = 1e30;
    private const double SmallestScale = 1e-30;

    private readonly Dictionary<string, (int Index, string Cluster)> families = [];
    private readonly Dictionary<string, (int Index, int? Number)> components = [];
    private readonly Dictionary<(int Chromosome, double Position, int Component), Column> columns =
    [];

    /// <summary>Returns why the row cannot be used, or null once it is added.</summary>
    public string? Add(ScoreRecord row)
    {
        string cluster = row.Cluster ?? row.Family;
        families.TryAdd(row.Family, (families.Count, cluster));
        components.TryAdd(row.Component, (components.Count, row.ComponentNumber));
        (int family, string knownCluster) = families[row.Family];
        (int component, int? number) = components[row.Component];
        if (!columns.TryGetValue((row.Chromosome, row.Position, component), out Column? column))
        {
            columns[(row.Chromosome, row.Position, component)] = column = new Column(
                row.Variance,
                row.Slope
            );
        }

        if (cluster != knownCluster)
        {
            return $"family {row.Family} is in cluster {cluster} here, and in {knownCluster} "
                + "in an earlier row";
        }

        if (Math.Abs(row.Score) > LargestScore)
        {
            return "Score is too large. Divide every score by one constant";
        }

        if (row.NplScoreVariance <= 0)
        {
            return "NplScoreVariance must be positive";
        }

        if (
            (row.Cone, row.NplScoreVariance, row.FamilyCount, row.ComponentNumber)
            != (first.Cone, first.NplScoreVariance, first.FamilyCount, number)
        )
        {
            return "Cone, NplScoreVariance, FamilyCount or ComponentNumber differs from an "
                + "earlier row of this analysis. Give each analysis its own name";
        }

        if ((row.Variance, row.Slope) != (column.Variance, column.Slope))
        {
            return "Variance or Slope differs from an earlier row at this position";
        }

        bool isNew = column.TrySet(family, row.Score);
        return isNew
            ? null
            : $"family {row.Family} already has a score at this position. Tell such rows "
                + "apart by a Chromosome, Analysis or Component column";
    }

    public AnalysisScores Build(Work work)
    {
        string[] names =
        [
            .. components
                .OrderBy(entry => entry.Value.Number)
                .ThenBy(entry => entry.Value.Index)
                .Select(entry => entry.Key),
        ];
        if (
            names.Length > MostComponents
            || (names.Length > 1 && first.NplScoreVariance is not null)
        )
        {
            throw Fault(
                $"there are {names.Length} components, but the limit is {MostComponents}, "
                    + "or 1 for an NPL score"
            );
        }

        if (names.Contains(ParametricAnalysis.LodComponent))
        {
            throw Fault(
                "the values are families' LODs, which are not scores. Judge the scan "
                    + "itself with -Method GeneDrop, or scan with -Heterogeneity"
            );
        }

        (int Chromosome, double Position)[] places =
        [
            .. columns.Keys.Select(key => (key.Chromosome, key.Position)).Distinct().Order(),
        ];
        Column[][] grid =
        [
            .. places.Select(place =>
                Array.ConvertAll(names, name =>
                    columns.GetValueOrDefault(
                        (place.Chromosome, place.Position, components[name].Index)
                    )
                    ?? throw Fault(
                        $"component {name} has no rows at {place.Chromosome}:{place.Position}"
                    )
                )
            ),
        ];

        bool whole = (first.FamilyCount ?? families.Count) == families.Count;
        FamilyScores scores = new(names.Length, Values(grid, work))
        {
            Variance = whole ? Matrices(grid, column => column.Variance, "Variance") : null,
            Slope = whole ? Matrices(grid, column => column.Slope, "Slope") : null,
            NplScoreVariance = whole ? first.NplScoreVariance : null,
        };
        if (!whole)
        {
            work.Warn(
                $"{first.Analysis}: the rows were written for "
                    + $"{Phrases.Families(first.FamilyCount ?? 0)}, and {families.Count} came. "
                    + "The scan's own variance and slope no longer apply, so the result is for "
                    + "the score statistic of these families alone."
            );
        }

        if (scores.Variance?.Any(variance => !IsVariance(variance, names.Length)) == true)
        {
            throw Fault("Variance must be symmetric and not negative");
        }

        return new AnalysisScores(
            first.Analysis,
            [.. families.Keys],
            [.. families.Values.Select(family => family.Cluster)],
            names,
            ConeText.Read(first.Cone, names.Length)
                ?? throw Fault(
                    $"Cone is '{first.Cone}', which does not suit "
                        + $"{Phrases.Count(names.Length, "component")}"
                ),
            [
                .. places.Select(
                    (place, point) => new ScoreSite(place.Chromosome, place.Position, scores, point)
                ),
            ]
        );
    }

    private static bool IsVariance(double[] matrix, int size) =>
        Enumerable
            .Range(0, matrix.Length)
            .All(entry =>
            {
                (int i, int j) = Math.DivRem(entry, size);
                double largest = Math.Sqrt(matrix[i * size + i]) * Math.Sqrt(matrix[j * size + j]);
                return Math.Abs(matrix[entry] - matrix[j * size + i]) <= 1e-4 * largest
                    && Math.Abs(matrix[entry]) <= 1.001 * largest;
            });

    private float[][] Values(Column[][] grid, Work work)
    {
        int width = components.Count;
        var values = new float[families.Count * width][];
        HashSet<string> incomplete = [];
        foreach ((string name, (int family, _)) in families)
        {
            work.ThrowIfCancelled();
            for (int component = 0; component < width; component++)
            {
                float[] row = values[family * width + component] = new float[grid.Length];
                for (int point = 0; point < grid.Length; point++)
                {
                    float? score = grid[point][component].Score(family);
                    row[point] = score ?? 0;
                    if (score is null)
                    {
                        incomplete.Add(name);
                    }
                }
            }
        }

        if (incomplete.Count > 0)
        {
            work.Warn(
                $"{first.Analysis}: some positions have no score for "
                    + $"{Phrases.Families(incomplete.Count)} ({Phrases.List(incomplete)}). Those "
                    + "scores count as 0."
            );
        }

        return columns.Values.Max(column => column.Largest) is > 0 and < SmallestScale
            ? throw Fault("the scores are too small. Multiply every score by one constant")
            : values;
    }

    private double[][]? Matrices(Column[][] grid, Func<Column, string?> cell, string name) =>
        columns.Values.All(column => cell(column) is null)
            ? null
            : Array.ConvertAll(grid, place =>
                place
                    .SelectMany(column =>
                        ScoreRecord.ReadNumbers(cell(column) ?? "", place.Length)
                        ?? throw Fault(
                            $"{name} is '{cell(column)}', but it needs "
                                + $"{Phrases.Count(place.Length, "number")} in every row, one for "
                                + "each component"
                        )
                    )
                    .ToArray()
            );

    private LinkageException Fault(string cause) =>
        new("InvalidScores", $"In the score rows of {first.Analysis}, {cause}.");

    /// <summary>One component at one position.</summary>
    private sealed record Column(string? Variance, string? Slope)
    {
        private readonly List<float> scores = [];

        public double Largest { get; private set; }

        public float? Score(int family) =>
            family < scores.Count && !float.IsNaN(scores[family]) ? scores[family] : null;

        public bool TrySet(int family, double score)
        {
            if (Score(family) is not null)
            {
                return false;
            }

            while (scores.Count <= family)
            {
                scores.Add(float.NaN);
            }

            scores[family] = (float)score;
            Largest = double.MaxNumber(Largest, Math.Abs(score));
            return true;
        }
    }
}

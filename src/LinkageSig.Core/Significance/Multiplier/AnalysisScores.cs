using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// All that the multiplier method needs of one analysis, from a scan or from score rows.
/// </summary>
/// <param name="Clusters">[family]: families with the same cluster share a multiplier.</param>
/// <param name="Sites">By chromosome, then position.</param>
internal sealed record AnalysisScores(
    string Name,
    IReadOnlyList<string> Families,
    IReadOnlyList<string> Clusters,
    IReadOnlyList<string> Components,
    Cone Cone,
    ScoreSite[] Sites
)
{
    public bool IsNpl => Sites[0].Scores.NplScoreVariance is not null;

    public static AnalysisScores[] Of(NullRequest request) =>
        [.. request.Scans.Select(Of), .. request.Scores];

    public static AnalysisScores Of(ScanSelection selection)
    {
        Analysis analysis = selection.Scan.Analysis;
        List<ScoreSite> sites = [];
        for (int c = 0; c < selection.Points.Length; c++)
        {
            ChromosomeScan chromosome = selection.Scan.Chromosomes[c];
            foreach (int point in selection.Points[c])
            {
                FamilyScores scores = chromosome.Scores
                    ?? throw new LinkageException(
                        "NoFamilyScores",
                        $"{analysis.Name} has no family scores. For its significance, use "
                            + "-Method GeneDrop."
                    );
                sites.Add(
                    new ScoreSite(
                        chromosome.Grid.Chromosome,
                        chromosome.Grid.Positions[point],
                        scores,
                        point
                    )
                    {
                        IsOnX = selection.Scan.Study.IsX(chromosome.Grid.Chromosome),
                    }
                );
            }
        }

        Family[] families =
        [
            .. analysis.Families.Select(index => selection.Scan.Study.Families[index]),
        ];
        return new AnalysisScores(
            analysis.Name,
            [.. families.Select(f => f.Id)],
            [.. families.Select(f => f.Cluster)],
            analysis.Components,
            analysis.Cone,
            [.. sites]
        );
    }

    /// <summary>
    /// Numbers the clusters by name, so that a family's multiplier does not depend on the order of
    /// rows or analyses.
    /// </summary>
    public static Dictionary<string, int> NumberClusters(
        params IReadOnlyList<AnalysisScores> analyses
    )
    {
        Dictionary<string, int> numbers = [];
        foreach (
            string cluster in analyses
                .SelectMany(analysis => analysis.Clusters)
                .Order(StringComparer.Ordinal)
        )
        {
            numbers.TryAdd(cluster, numbers.Count);
        }

        return numbers;
    }

    public Cone ConeFor(Alternative alternative) =>
        (alternative, Cone) switch
        {
            (Alternative.Greater, _) => Cone,
            (Alternative.TwoSided, _) => new WholeSpace(Cone.Dimension),
            (_, PolyhedralCone polyhedral) => polyhedral.Negated(),
            _ => throw new LinkageException(
                "NoOppositeSide",
                $"{Name} has no test of -Alternative Less. Use Greater or TwoSided."
            ),
        };
}

/// <summary>
/// One position, whose scores are column <paramref name="Point"/> of <paramref name="Scores"/>.
/// </summary>
internal sealed record ScoreSite(int Chromosome, double Position, FamilyScores Scores, int Point)
{
    public bool IsOnX { get; init; }

    public double[]? Variance => Scores.Variance?[Point];

    public double[]? Slope => Scores.Slope?[Point];

    public float Score(int family, int component) =>
        Scores.Values[family * Scores.Components + component][Point];
}

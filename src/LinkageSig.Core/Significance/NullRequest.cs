using LinkageSig.Pedigrees;
using LinkageSig.Significance.Analytic;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Significance;

/// <summary>
/// Everything that the user gave towards a null distribution. Each method takes what it needs, or
/// says what it lacks.
/// </summary>
internal sealed record NullRequest
{
    public const int MaxReplicates = 100_000_000;

    public NullMethod Method { get; init; }

    /// <summary>From scan rows that still link to their scans.</summary>
    public IReadOnlyList<ScanSelection> Scans { get; init; } = [];

    /// <summary>
    /// From rows with no link: scan rows read back from a file, or results of the triangle count
    /// test.
    /// </summary>
    public IReadOnlyList<DetachedRow> DetachedRows { get; init; } = [];

    /// <summary>From score rows.</summary>
    public IReadOnlyList<AnalysisScores> Scores { get; init; } = [];

    /// <summary>
    /// Only the multiplier method can test another side than the statistic's own.
    /// </summary>
    public Alternative Alternative { get; init; }

    /// <summary>A study that was piped in with no scan.</summary>
    public Study? Study { get; init; }

    public AnalyticOptions Analytic { get; init; } = new();

    /// <summary>
    /// The scale on which the user gave a level, as by -Z or -Lod. Null leaves it to the method.
    /// </summary>
    public StatisticScale? Scale { get; init; }

    public int Seed { get; init; }

    /// <summary>Null leaves it to the method, which may then stop early.</summary>
    public int? Replicates { get; init; }

    /// <summary>
    /// The level whose p-value is wanted, where that is all that is wanted. A sequential rule may
    /// stop on it.
    /// </summary>
    public double? Level { get; init; }

    /// <summary>
    /// The smallest alpha that will be used, so that a method can draw enough replicates.
    /// </summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>Levels beside the scans' own peaks whose p-values will be asked for.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    /// <summary>Every alpha whose threshold will be asked for, where there are several.</summary>
    public IReadOnlyList<double> Alphas { get; init; } = [];

    /// <summary>
    /// Refuses input that the method would have to ignore, and settles Auto where only multipliers
    /// will do.
    /// </summary>
    public NullRequest Checked()
    {
        if (DetachedRows.Count > 0 && Scans.Count + Scores.Count > 0)
        {
            throw new LinkageException(
                "MixedInput",
                "Some rows are linked to a scan or hold family scores, and others only "
                    + "hold a statistic, as rows read from a file do. No method covers both. "
                    + "Pipe one kind."
            );
        }

        if (Scores.Count == 0 && Alternative == Alternative.Greater)
        {
            return this;
        }

        string subject =
            Scores.Count > 0 ? "Score rows serve" : $"-Alternative {Alternative} serves";
        return Method is NullMethod.Auto or NullMethod.Multiplier
            ? this with
            {
                Method = NullMethod.Multiplier,
            }
            : throw new LinkageException(
                "MultiplierOnly",
                $"{subject} only -Method Multiplier. For {Method}, pipe the rows of "
                    + "Invoke-LinkageScan."
            );
    }
}

/// <summary>A statistic at a position, known only from its row.</summary>
/// <param name="Statistic">Null when the row does not say.</param>
/// <param name="Z">NaN when the row has none.</param>
/// <param name="PairCount">The total of a triangle count row.</param>
internal sealed record DetachedRow(
    string Analysis,
    Scans.Statistic? Statistic,
    int Chromosome,
    double Position,
    double Z,
    double ChiSquare,
    double? PValue = null,
    double? PairCount = null
)
{
    public double? Information { get; init; }

    public int? BasePair { get; init; }

    /// <summary>Whether the row says that it tests several traits together.</summary>
    public bool IsJoint { get; init; }
}

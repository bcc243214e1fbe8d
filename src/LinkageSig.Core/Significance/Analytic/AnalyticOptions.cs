using LinkageSig.Scans;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The bare parameters. Each overrides what a study or a scan would give. Lengths are in cM.
/// </summary>
internal sealed record AnalyticOptions
{
    // Ten times the longest genome maps; a length in base pairs is far beyond it.
    private const double LongestLength = 100_000;

    public Statistic? Statistic { get; init; }

    public string? Trait { get; init; }

    /// <summary>Per Morgan.</summary>
    public double? CrossoverRate { get; init; }

    public RelativeType? RelativeType { get; init; }

    public int? PairCount { get; init; }

    public double? GenomeLength { get; init; }

    public int? ChromosomeCount { get; init; }

    public IReadOnlyList<double> ChromosomeLengths { get; init; } = [];

    public double? MarkerSpacing { get; init; }

    public int? HermiteTerms { get; init; }

    public IReadOnlyDictionary<string, double> FamilyWeights { get; init; } =
        new Dictionary<string, double>();

    /// <summary>The names of the parameters that were given.</summary>
    public IEnumerable<string> Given =>
        new (string Name, bool IsGiven)[]
        {
            ("-Statistic", Statistic is not null),
            ("-Trait", Trait is not null),
            ("-CrossoverRate", CrossoverRate is not null),
            ("-RelativeType", RelativeType is not null),
            ("-PairCount", PairCount is not null),
            ("-GenomeLength", GenomeLength is not null),
            ("-ChromosomeCount", ChromosomeCount is not null),
            ("-ChromosomeLength", ChromosomeLengths.Count > 0),
            ("-MarkerSpacing", MarkerSpacing is not null),
            ("-HermiteTerms", HermiteTerms is not null),
            ("-FamilyWeight", FamilyWeights.Count > 0),
        }
            .Where(parameter => parameter.IsGiven)
            .Select(parameter => parameter.Name);

    /// <summary>The given parameters that a method has no use for.</summary>
    public IEnumerable<string> IdleUnder(NullMethod method, bool isNpl) =>
        Given.Where(name =>
            name switch
            {
                _ when method
                        is NullMethod.Multiplier
                            or NullMethod.GeneDrop
                            or NullMethod.FixedFounders
                            or NullMethod.Permutation
                            or NullMethod.Residuals
                            or NullMethod.Bootstrap => true,
                "-CrossoverRate" => method
                    is NullMethod.FullInformation
                        or NullMethod.ChiSquareMixture,
                "-RelativeType" => method is not (NullMethod.Dense or NullMethod.Sparse)
                    && (!isNpl || (PairCount is null && method != NullMethod.Adjusted)),
                "-PairCount" => !isNpl && method != NullMethod.FullInformation,
                "-MarkerSpacing" => method is NullMethod.Dense or NullMethod.ChiSquareMixture,
                "-HermiteTerms" => method != NullMethod.Adjusted,
                "-FamilyWeight" => !isNpl || PairCount is not null,
                _ => false,
            }
        );

    public void Check()
    {
        if (CrossoverRate is not null && RelativeType is not null)
        {
            throw new LinkageException(
                "ConflictingParameters",
                "-RelativeType stands for a crossover rate. Give it or -CrossoverRate, but "
                    + "not both."
            );
        }

        Require(
            CrossoverRate,
            1e-6,
            1e3,
            "-CrossoverRate",
            "a rate per Morgan, such as 2 for sibs"
        );
        Require(GenomeLength, 0, LongestLength, "-GenomeLength", "a length in cM, such as 3575");
        Require(
            MarkerSpacing,
            1e-6,
            LongestLength,
            "-MarkerSpacing",
            "a distance in cM, such as 10"
        );
        foreach (double length in ChromosomeLengths)
        {
            Require(length, 0, LongestLength, "-ChromosomeLength", "a length in cM, such as 150");
        }
    }

    private static void Require(
        double? value,
        double least,
        double most,
        string name,
        string meaning
    )
    {
        if (value is { } number && !(number >= least && number <= most))
        {
            throw new LinkageException(
                "InvalidParameter",
                $"{name} is {number}, but it must lie between {least:0.######} and "
                    + $"{most:N0}. It is {meaning}."
            );
        }
    }
}

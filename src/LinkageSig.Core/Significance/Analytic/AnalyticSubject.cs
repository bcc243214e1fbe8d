using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// One analysis as the analytic methods see it, whether it came as a scan, as rows from a file, as
/// a study or as bare parameters.
/// </summary>
internal sealed class AnalyticSubject
{
    // The size of Feng, Chen and Thompson's simulations.
    private const int DefaultTrianglePairs = 500;
    private const int MostNplPairs = 100_000;

    private readonly NullRequest request;
    private readonly Work work;
    private readonly Scan? scan;
    private readonly DetachedRow[] rows;
    private readonly Study? study;
    private NplFamilies? families;

    private AnalyticSubject(
        NullRequest request,
        ScanSelection? selection,
        DetachedRow[] rows,
        Work work
    )
    {
        this.request = request;
        this.work = work;
        this.rows = rows;
        scan = selection?.Scan;
        study = scan?.Study ?? request.Study;
        Statistic? own = scan?.Analysis.Statistic ?? rows.FirstOrDefault()?.Statistic;
        if (own is not null && Options.Statistic is not null && own != Options.Statistic)
        {
            throw new LinkageException(
                "ConflictingParameters",
                $"The rows are of {own}, but -Statistic is {Options.Statistic}. Leave it out."
            );
        }

        Statistic = own ?? Options.Statistic ?? DefaultStatistic();
        Name = scan?.Analysis.Name
            ?? rows.FirstOrDefault()?.Analysis
            ?? Statistic?.ToString()
            ?? "a one-sided statistic";
        (int Chromosome, double Position)[] places = selection is null
            ? [.. rows.Select(row => (row.Chromosome, row.Position))]
            : [.. selection.Loci.Select(locus => (locus.Chromosome, locus.Position))];
        Genome? tested = places.Length > 0 ? Genome.Spanning(places) : null;
        int[] chromosomes = selection is null
            ? []
            : [.. selection.Loci.Select(locus => locus.Chromosome).Distinct()];
        Genome? map = study is null ? null : Genome.MapOf(study, chromosomes);
        Genome = Genome.Given(Options, work) ?? tested ?? map ?? Genome.Human;

        // A grid that is finer than the markers adds no independent tests.
        Spacing = Options.MarkerSpacing ?? new[] { tested?.Spacing, map?.Spacing }.Max();
        work.Explain(
            $"The genome of {Name} is {Genome.Length:0.#} cM on "
                + $"{Phrases.Count(Genome.Count, "chromosome")}."
        );
    }

    public string Name { get; }

    /// <summary>Null when nothing names it.</summary>
    public Statistic? Statistic { get; }

    public Genome Genome { get; }

    /// <summary>The distance between markers that was given, or else that the input has.</summary>
    public double? Spacing { get; }

    public bool IsNpl => Statistic is Scans.Statistic.NplAll or Scans.Statistic.NplPairs;

    /// <summary>Whether <see cref="Families"/> has anything to go on.</summary>
    public bool HasNplFamilies => IsNpl && (study is not null || Options.PairCount is not null);

    /// <summary>The families, if anything so far has needed them.</summary>
    public NplFamilies? KnownFamilies => families;

    public PointwiseLaw Law =>
        scan?.Analysis.Law
        ?? Statistic switch
        {
            Scans.Statistic.TriangleAsp => PointwiseLaw.Triangle,
            Scans.Statistic.Parametric when !Name.EndsWith("Hlod", StringComparison.Ordinal) =>
                PointwiseLaw.None,
            _ => rows.Any(HasSeveralComponents) ? PointwiseLaw.OtherCone : PointwiseLaw.OneSided,
        };

    private AnalyticOptions Options => request.Analytic;

    // Under FullInformation, -Replicates counts genomes.
    private LawOptions LawOptions =>
        new()
        {
            Statistic = IsNpl ? Statistic!.Value : Scans.Statistic.NplAll,
            Seed = request.Seed,
            Vectors = (request.Method == NullMethod.FullInformation ? null : request.Replicates)
                ?? LawOptions.DefaultVectors,
        };

    private string? TraitName => scan?.Analysis.Traits[0] ?? Options.Trait;

    public static AnalyticSubject[] Of(NullRequest request, Work work)
    {
        AnalyticSubject Subject(ScanSelection? scan, DetachedRow[] rows) =>
            new(request, scan, rows, work);
        if (request.Scans.Count > 0)
        {
            return [.. request.Scans.Select(selection => Subject(selection, []))];
        }

        if (request.DetachedRows.Count == 0)
        {
            return [Subject(null, [])];
        }

        var byAnalysis = request.DetachedRows.GroupBy(row => row.Analysis);
        return [.. byAnalysis.Select(rows => Subject(null, [.. rows]))];
    }

    public NplFamilies Families() =>
        families ??= Options.PairCount switch
        {
            > MostNplPairs => throw new LinkageException(
                "TooManyPairs",
                $"-PairCount is at most {MostNplPairs:N0} for the NPL score. With more it "
                    + "is normal, so use -Method Dense or Sparse."
            ),
            int pairs => NplFamilies.Of(
                Options.RelativeType ?? RelativeType.Sibs,
                pairs,
                LawOptions,
                work
            ),
            _ => NplFamilies.Of(
                study!,
                study!.AffectionIndex(TraitName),
                scan?.Analysis.Families,
                Options.FamilyWeights.Count == 0 && scan is not null
                    ? scan.Plan.Options.Npl
                    : new NplOptions { FamilyWeights = Options.FamilyWeights },
                LawOptions,
                work
            ),
        };

    /// <summary>ρ, per Morgan.</summary>
    public double CrossoverRate()
    {
        if (Options.CrossoverRate is { } given)
        {
            return given;
        }

        if (HasNplFamilies && (Options.RelativeType is null || Options.PairCount is not null))
        {
            return Families().CrossoverRate.Value;
        }

        if (Options.RelativeType is { } type)
        {
            return NplFamilies.Of(type, 1, LawOptions, work).CrossoverRate.Value;
        }

        bool isOfSibs =
            Statistic
                is Scans.Statistic.HasemanElston
                    or Scans.Statistic.HasemanElstonOriginal
                    or Scans.Statistic.SibshipScore
            && !Name.Split(' ').Contains(HasemanElstonAnalysis.AllRelativesVariant);
        if (isOfSibs)
        {
            return PairwiseRate.OfSibs;
        }

        if (study is null)
        {
            (rows.Length > 0 ? work.Warn : work.Explain)(
                "No pedigrees were given, so the crossover rate is that of sibs, 2. For "
                    + "other relatives give -CrossoverRate or -RelativeType, or pipe the study "
                    + "too."
            );
            return PairwiseRate.OfSibs;
        }

        return PairwiseRate.Of(
            study,
            scan?.Analysis.IbdRequest?.People ?? PeopleWithTrait(study),
            LawOptions,
            work
        );
    }

    /// <summary>
    /// The number of independent sib pairs that stand for the input in a simulation of the triangle
    /// statistic.
    /// </summary>
    public int TrianglePairs()
    {
        TriangleAnalysis? analysis = scan?.Analysis as TriangleAnalysis;
        if (analysis is null && study is not null && Options.PairCount is null)
        {
            analysis = (TriangleAnalysis)
                TriangleAnalysis.Prepare(
                    study,
                    study.AffectionIndex(TraitName),
                    new ScanOptions(),
                    work
                );
        }

        if (analysis is { PairsAreIndependent: false })
        {
            work.Warn(
                $"{Name} has sibships that give several pairs, and this method takes all "
                    + "pairs as independent and of equal weight. On the rows of a scan, -Method "
                    + "Multiplier and GeneDrop allow for that."
            );
        }
        else if (analysis is null && rows.Any(row => row.PairCount is null))
        {
            work.Warn(
                $"The rows of {Name} do not show their families, and this method takes all "
                    + "pairs as independent. It is too lenient if sibships gave several each."
            );
        }

        double[] totals = [.. rows.Select(row => row.PairCount).OfType<double>().Order()];
        int? pairs = Options.PairCount
            ?? analysis?.PairCount
            ?? (
                totals.Length > 0
                    ? (int)Math.Clamp(Math.Round(totals[totals.Length / 2]), 1, 1e9)
                    : null
            );
        if (pairs is null)
        {
            work.Explain($"No -PairCount was given, so there are {DefaultTrianglePairs} pairs.");
        }

        return pairs ?? DefaultTrianglePairs;
    }

    // A row of a joint or dominance test has no Z, and its p-value is well above that of one degree
    // of freedom.
    private static bool HasSeveralComponents(DetachedRow row) =>
        double.IsNaN(row.Z)
        && row.ChiSquare > 1
        && row.PValue > 1.2 * Numerics.Tails.OneSided(row.ChiSquare)
        && row.Statistic is not null;

    private Statistic? DefaultStatistic()
    {
        if (study is null)
        {
            return Options.PairCount is null ? null : Scans.Statistic.NplAll;
        }

        bool isAffection = Options.Trait is { } name
            ? study.Traits[study.TraitIndex(name)].Kind == TraitKind.Affection
            : study.Traits.Any(trait => trait.Kind == TraitKind.Affection);
        return isAffection ? Scans.Statistic.NplAll : null;
    }

    private int[][] PeopleWithTrait(Study source)
    {
        bool ofAffection = Statistic is { } statistic && AnalysisCatalog.NeedsAffection(statistic);
        if (ofAffection)
        {
            int status = source.AffectionIndex(TraitName);
            return [.. source.Families.Select(family => family.Affected(status))];
        }

        int trait = TraitName is { } name
            ? source.TraitIndex(name)
            : source.Traits.ToList().FindIndex(column => column.Kind == TraitKind.Quantitative);
        if (trait < 0)
        {
            throw new LinkageException(
                "NoTrait",
                "The crossover rate depends on who is affected or measured. The study has: "
                    + $"{source.DescribeTraits()}. Add a trait, or give -CrossoverRate."
            );
        }

        return [.. source.Families.Select(family => family.Measured(trait))];
    }
}

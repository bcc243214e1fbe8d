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
    private readonly ScanSelection? selection;
    private readonly int[] chromosomes;
    private NplFamilies? families;
    private AnalyticSubject[]? parts;

    /// <param name="only">Some of the chromosomes of a study that came without rows.</param>
    private AnalyticSubject(
        NullRequest request,
        ScanSelection? selection,
        DetachedRow[] rows,
        Work work,
        int[]? only = null
    )
    {
        this.request = request;
        this.work = work;
        this.rows = rows;
        this.selection = selection;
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
        chromosomes =
            places.Length > 0
                ? [.. places.Select(place => place.Chromosome).Distinct()]
                : only
                    ??
                    [
                        .. study?.ImportedPositions?.Keys
                            ?? study?.Chromosomes.Select(each => each.Number)
                            ?? [],
                    ];
        Genome? map = study is null
            ? null
            : Genome.MapOf(study, selection is null ? only ?? [] : chromosomes);
        Genome? given = Genome.Given(Options, work);
        Genome = given ?? tested ?? map ?? Genome.Human;
        X = given is null ? FindX() : null;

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

    public bool IsOnX => chromosomes is [int only] && only == X;

    /// <summary>The autosomes and X apart, since each has its own law; or else itself.</summary>
    public AnalyticSubject[] Parts => parts ??= X is null || IsOnX ? [this] : Split();

    public bool IsNpl => Statistic is Scans.Statistic.NplAll or Scans.Statistic.NplPairs;

    /// <summary>Whether <see cref="Families"/> has anything to go on.</summary>
    public bool HasNplFamilies => IsNpl && (study is not null || Options.PairCount is not null);

    /// <summary>The families, if anything so far has needed them.</summary>
    public NplFamilies? KnownFamilies => families;

    /// <summary>
    /// Whether it is a table of LODs under a fixed model. Only a formula can judge those, roughly.
    /// </summary>
    public bool IsTableOfParametricLods =>
        rows.Length > 0
        && Statistic == Scans.Statistic.Parametric
        && !Name.Split(' ').Contains("Hlod");

    public PointwiseLaw Law =>
        scan?.Analysis.Law
        ?? Statistic switch
        {
            Scans.Statistic.TriangleAsp => PointwiseLaw.Triangle,
            Scans.Statistic.Parametric when rows.Length == 0 => PointwiseLaw.None,
            _ => rows.Any(HasSeveralComponents) ? PointwiseLaw.OtherCone : PointwiseLaw.OneSided,
        };

    /// <summary>
    /// The number of X, where the genome is that of the rows or the study and has it.
    /// </summary>
    private int? X { get; init; }

    private ChromosomeKind Kind => IsOnX ? ChromosomeKind.X : ChromosomeKind.Autosome;

    private AnalyticOptions Options => request.Analytic;

    // Under FullInformation, -Replicates counts genomes.
    private LawOptions LawOptions =>
        new()
        {
            Statistic = IsNpl ? Statistic!.Value : Scans.Statistic.NplAll,
            Kind = Kind,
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
                scan?.Analysis.On(Kind).Families,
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
        TriangleAnalysis? analysis = scan?.Analysis.On(Kind) as TriangleAnalysis;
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

    /// <summary>The same on X, by kind of pair. Without pedigrees, each sex is as common.</summary>
    public int[] PairsOnX()
    {
        if (study is null || Options.PairCount is not null)
        {
            int all = TrianglePairs();
            return [all / 4, all / 4, all - all / 4 * 2];
        }

        if (scan?.Analysis.On(Kind) is XSibPairAnalysis scanned)
        {
            return scanned.PairCounts;
        }

        int trait = study.AffectionIndex(TraitName);
        Study known = UnknownSexes.Mask(study, work);
        AffectedSibPair[] pairs = AffectedSibPairs.Find(known, trait, PairWeighting.Equal, work);
        return new XSibPairAnalysis(known, trait, pairs).PairCounts;
    }

    private int? FindX()
    {
        if (study is not null)
        {
            return chromosomes
                .Cast<int?>()
                .FirstOrDefault(number => number == Study.AnyX || study.IsX(number!.Value));
        }

        return chromosomes.Contains(Study.AnyX) ? Study.AnyX : XInRows.Number(chromosomes);
    }

    private AnalyticSubject[] Split()
    {
        AnalyticSubject Part(bool onX, Work its) =>
            new(
                request,
                selection?.Part(onX),
                Array.FindAll(rows, row => row.Chromosome == X == onX),
                its,
                Array.FindAll(chromosomes, number => number == X == onX)
            )
            {
                X = onX ? X : null,
            };

        // The autosomes warn of the study's faults. That X cannot vary in a family is none.
        Work quiet = work with { Warn = text => work.Explain($"On X, {text}") };
        AnalyticSubject autosomes = Part(false, work);
        AnalyticSubject onX = Part(true, quiet);
        try
        {
            _ = Law == PointwiseLaw.Triangle ? onX.PairsOnX().Length : onX.CrossoverRate();
            return [autosomes, onX];
        }
        catch (LinkageException fault)
            when (fault.ErrorId is "NoInformativeFamily" or "NoAffectedSibPairs")
        {
            quiet.Warn(fault.Message);
            return [autosomes];
        }
    }

    // A row of a joint or dominance test has no Z, and its p-value is well above that of one degree
    // of freedom.
    private static bool HasSeveralComponents(DetachedRow row) =>
        row.IsJoint
        || (
            double.IsNaN(row.Z)
            && row.ChiSquare > 1
            && row.PValue > 1.2 * Numerics.Tails.OneSided(row.ChiSquare)
            && row.Statistic is not (null or Scans.Statistic.Parametric)
        );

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

using LinkageSig.Inheritance.Exact;
using LinkageSig.Inheritance.Imported;
using LinkageSig.Inheritance.Laws;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>
/// The one way from a statistic to inheritance, for one study and one kind of chromosome. A
/// statistic prepares its question here, and a provider is chosen for each family.
/// </summary>
internal sealed class InheritanceSource(Study study, ChromosomeKind kind, EngineOptions options)
{
    // A sampled family's law is still enumerated while that takes no longer than its scan.
    private const int QuickLawBits = 22;

    private readonly Study study = study.MarkerOptions is null
        ? study
        : throw new ArgumentException("Inheritance needs study.Analysed(work).", nameof(study));
    private readonly IInheritanceProvider provider = study.ImportedPositions is null
        ? new ExactProvider(study)
        : new ImportedProvider(study);

    private readonly SampledProvider sampler = new(study, options.Seed);
    private readonly int exactBits = Math.Min(
        options.ExactBits(study),
        options.SampledAbove ?? int.MaxValue
    );
    private readonly SortedSet<int> sampled = [];
    private readonly SortedSet<int> enumerated = [];

    public Study Study => study;

    /// <summary>The families that are sampled for any question so far, ascending.</summary>
    public IReadOnlyCollection<int> SampledFamilies => sampled;

    /// <summary>Those that are not sampled for some question. A family may be in both.</summary>
    public IReadOnlyCollection<int> EnumeratedFamilies => enumerated;

    public ChromosomeKind Kind => kind;

    /// <summary>Whether there is only pairwise IBD, from another program.</summary>
    public bool IsImported => provider is ImportedProvider;

    /// <summary>Refuses a study whose inheritance is known only as imported pairwise IBD.</summary>
    public void RequireGenotypes(string analysis, string? alternative = null)
    {
        if (IsImported)
        {
            string otherwise = alternative is null ? "" : $", or {alternative}";
            throw new LinkageException(
                "NeedsGenotypes",
                $"{analysis} needs the whole pattern of inheritance, which pairwise IBD from a file "
                    + "does not give. Import the study with its markers and without "
                    + $"-IbdPath{otherwise}."
            );
        }
    }

    /// <summary>Trims and groups families, and refuses any that no provider can serve.</summary>
    public ShapeGroup[] Group(IEnumerable<FamilyRole> roles)
    {
        ShapeGroup[] groups = ShapeGroup.Of(study, roles, kind);
        if (!IsImported && options.Choice == LinkageEngine.Exact)
        {
            ExactProvider.RefuseLarge(study, groups, options.MaxBits);
        }

        foreach (ShapeGroup group in groups)
        {
            (IsSampled(group) ? sampled : enumerated).UnionWith(group.Families);
        }

        return groups;
    }

    public IbdQuery Pairs(IbdRequest request, Work work)
    {
        IEnumerable<FamilyRole> roles = Enumerable
            .Range(0, study.Families.Count)
            .Where(family => request.People[family].Length > 0)
            .Select(family => FamilyRole.Marking(study, family, request.People[family]));
        IPairSource[] sources =
        [
            .. Group(roles)
                .GroupBy(ProviderOf)
                .Select(served => served.Key.Pairs([.. served], request.Detail, work)),
        ];
        return new IbdQuery(sources, kind);
    }

    /// <summary>[group]: the law of a score of its labelled people, without linkage.</summary>
    public ScoreLaw[] Laws(IReadOnlyList<ShapeGroup> groups, DescentScore score, Work work)
    {
        var laws = new ScoreLaw[groups.Count];
        work.For(groups.Count, g =>
        {
            ShapeGroup group = groups[g];
            laws[g] =
                group.Descent.Bits
                <= (IsSampled(group) ? Math.Min(options.MaxBits, QuickLawBits) : options.MaxBits)
                    ? new ExactScoreLaw(
                        ExactProvider.SpaceOf(group),
                        group.Labelled,
                        score,
                        null,
                        work
                    )
                    : SampledScoreLaw.ForScan(group, score, work.Inner());
        });
        return laws;
    }

    /// <summary>
    /// Prepares the expectation, given the markers, of one function for each group.
    /// </summary>
    public MeanQuery Means(IEnumerable<DescentFunction> functions, Work work) =>
        new([
            .. functions
                .GroupBy(function => ProviderOf(function.Group))
                .Select(served => served.Key.Means([.. served], work)),
        ]);

    /// <summary>The chain of one family's inheritance along a chromosome of this kind.</summary>
    /// <param name="people">Those to follow beside the typed, with all their ancestors.</param>
    public IDescentChain Chain(Family family, int chromosome, IEnumerable<int> people)
    {
        RequireGenotypes("Following descent");
        IEnumerable<int> typed = Enumerable.Range(0, family.Pedigree.Count).Where(family.IsTyped);
        int[] kept = family.Pedigree.WithAncestors(typed.Concat(people));
        Descent descent = new(family.Pedigree.Subset(kept), kind);
        if (options.Choice != LinkageEngine.Exact && descent.Bits > exactBits)
        {
            return sampler.Chain(family, chromosome, descent, kept);
        }

        ExactProvider.RefuseLarge([(family.Id, descent.Bits)], options.MaxBits);
        return new ExactChain(study, family, chromosome, descent, kept);
    }

    public bool IsSampled(ShapeGroup group) => !IsImported && group.Descent.Bits > exactBits;

    private IInheritanceProvider ProviderOf(ShapeGroup group) =>
        IsSampled(group) ? sampler : provider;
}

using LinkageSig.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>Valid families with their markers and traits.</summary>
/// <param name="Markers">Sorted by chromosome, then position.</param>
internal sealed record Study(
    IReadOnlyList<Family> Families,
    IReadOnlyList<Marker> Markers,
    IReadOnlyList<Trait> Traits
)
{
    /// <summary>Stands for X, whatever its number in a study. It is MERLIN's code.</summary>
    public const int AnyX = 999;

    private readonly Lazy<PhysicalMap> physical = new(() =>
        new PhysicalMap(
            Markers.Select(marker => (marker.Chromosome, marker.Position, marker.BasePair))
        )
    );

    public IReadOnlyList<Marker> Markers { get; private init; } = Markers;

    /// <summary>Those that have markers.</summary>
    public IReadOnlyList<Chromosome> Chromosomes { get; private init; } = FindChromosomes(Markers);

    /// <summary>
    /// The ascending positions of imported IBD, by chromosome number. When set, that IBD replaces
    /// the markers'.
    /// </summary>
    public IReadOnlyDictionary<int, double[]>? ImportedPositions { get; init; }

    /// <summary>By chromosome number. Any other is an autosome with one map.</summary>
    public IReadOnlyDictionary<int, ChromosomeModel> Models { get; init; } =
        new Dictionary<int, ChromosomeModel>();

    /// <summary>What was repaired or skipped on the way in.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>What was lost when its pedigrees were split.</summary>
    public IReadOnlyList<string> SplitWarnings { get; init; } = [];

    public IReadOnlyList<SourceFile> Sources { get; init; } = [];

    public PhysicalMap BasePairs => physical.Value;

    /// <summary>
    /// Set when the markers need a model. Inheritance then comes only from
    /// <see cref="AnalysedStudy.Analysed"/>.
    /// </summary>
    public MarkerOptions? MarkerOptions { get; init; }

    /// <summary>Set on a study that <see cref="AnalysedStudy"/> derived.</summary>
    public Panel? Panel { get; init; }

    /// <summary>The study with every marker, as it was read.</summary>
    public Study AsImported => Panel?.Source ?? this;

    public int PersonCount => Families.Sum(family => family.Pedigree.Count);

    public ChromosomeModel ModelOf(int chromosome) =>
        Models.GetValueOrDefault(chromosome, ChromosomeModel.Autosome);

    public bool IsX(int chromosome) => ModelOf(chromosome).Kind == ChromosomeKind.X;

    /// <summary>"8" or "X", as people read it.</summary>
    public string NameOf(int chromosome) =>
        chromosome == AnyX || IsX(chromosome) ? "X" : $"{chromosome}";

    /// <summary>The number of a chromosome that a user named, perhaps as <see cref="AnyX"/>.</summary>
    public int NumberOf(int chromosome) =>
        chromosome == AnyX ? Models.Keys.FirstOrDefault(IsX, AnyX) : chromosome;

    /// <summary>How many markers come before those of X, which are last.</summary>
    public int AutosomalMarkerCount =>
        Chromosomes is [.., { } last] && IsX(last.Number) ? last.FirstMarker : Markers.Count;

    /// <summary>
    /// Adds a family's genotypes to a hash. X counts only in a study that has nothing else, so that
    /// the autosomes' scan ids and random streams are the same with and without it.
    /// </summary>
    public Fingerprint AddGenotypes(Fingerprint hash, Family family)
    {
        int count = AutosomalMarkerCount;
        return count == 0 || count == Markers.Count
            ? family.Genotypes.AddTo(hash)
            : family.Genotypes.AtMarkers([.. Enumerable.Range(0, count)]).AddTo(hash);
    }

    public Chromosome ChromosomeNumbered(int number) =>
        Chromosomes.First(chromosome => chromosome.Number == number);

    /// <summary>The same study with only one chromosome to analyse.</summary>
    public Study OnChromosome(int number) =>
        this with
        {
            Chromosomes = [ChromosomeNumbered(number)],
        };

    /// <summary>The same map with other loci, so that every chromosome keeps its ends.</summary>
    public Study WithLoci(IReadOnlyList<Marker> loci, IReadOnlyList<Family> families) =>
        this with
        {
            Families = families,
            Markers = loci,
            Chromosomes = FindChromosomes(loci)
                .ConvertAll(own =>
                    ChromosomeNumbered(own.Number) with
                    {
                        FirstMarker = own.FirstMarker,
                        MarkerCount = own.MarkerCount,
                    }
                ),
        };

    /// <summary>In the study's order. With no ids, all of them.</summary>
    public IReadOnlyList<Family> FamiliesNamed(IReadOnlyList<string> ids)
    {
        string[] all = [.. Families.Select(family => family.Id)];
        if (ids.Except(all).ToArray() is { Length: > 0 } unknown)
        {
            throw new LinkageException(
                "UnknownFamily",
                $"The study has no family {Phrases.List(unknown)}. It has: {Phrases.List(all)}."
            );
        }

        return ids.Count == 0 ? Families : [.. Families.Where(family => ids.Contains(family.Id))];
    }

    /// <summary>
    /// Finds a trait by name; letter case matters only between two that differ in nothing else.
    /// </summary>
    public int TraitIndex(string name)
    {
        foreach (
            StringComparison comparison in (ReadOnlySpan<StringComparison>)
                [StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase]
        )
        {
            for (int i = 0; i < Traits.Count; i++)
            {
                if (Traits[i].Name.Equals(name, comparison))
                {
                    return i;
                }
            }
        }

        throw new LinkageException(
            "UnknownTrait",
            $"The study has no trait or covariate named '{name}'. It has: {DescribeTraits()}."
        );
    }

    /// <summary>The named affection status, or the study's first when no name is given.</summary>
    public int AffectionIndex(string? name)
    {
        int index = name is null
            ? Traits.ToList().FindIndex(trait => trait.Kind == TraitKind.Affection)
            : TraitIndex(name);
        return index >= 0 && Traits[index].Kind == TraitKind.Affection
            ? index
            : throw new LinkageException(
                "NotAffectionStatus",
                $"This analysis needs an affection status{(name is null ? "" : $", and '{name}' is not one")}. The study has: {DescribeTraits()}."
            );
    }

    public string DescribeTraits() =>
        Phrases.List(
            Traits.Select(trait => $"{trait.Name} ({trait.Kind.ToString().ToLowerInvariant()})"),
            30
        );

    private static List<Chromosome> FindChromosomes(IReadOnlyList<Marker> markers)
    {
        List<Chromosome> chromosomes = [];
        for (int first = 0, next = 1; first < markers.Count; next++)
        {
            if (next == markers.Count || markers[next].Chromosome != markers[first].Chromosome)
            {
                chromosomes.Add(
                    new Chromosome(
                        markers[first].Chromosome,
                        first,
                        next - first,
                        markers[first].Position,
                        markers[next - 1].Position
                    )
                );
                first = next;
            }
        }

        return chromosomes;
    }
}

/// <summary>An input file, with the checksum of the bytes that were read.</summary>
internal sealed record SourceFile(string Path, string Sha256)
{
    /// <summary>Set for a VCF.</summary>
    public VcfOrigin? Vcf { get; init; }
}

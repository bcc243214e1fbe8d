using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// What the readers found, in one form for every format, before it is checked and assembled.
/// </summary>
internal sealed class StudyDraft(ImportOptions options, Work work)
{
    private readonly List<(int Row, string Father, string Mother)> doubtfulParents = [];
    private SourceFiles? files;

    public ImportOptions Options => options;

    public Work Work => work;

    public ProblemLog Log { get; } = new();

    public SourceFiles Files => files ??= new SourceFiles(options.Encoding, Log, work);

    public AlleleCodes Alleles { get; } = new();

    public List<PersonRow> People { get; } = [];

    public List<TraitColumn> Traits { get; } = [];

    public List<GenotypeTable> Genotypes { get; } = [];

    public List<MarkerMap> Maps { get; } = [];

    /// <summary>By marker name.</summary>
    public Dictionary<string, ListedFrequencies> Frequencies { get; } =
        new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By marker name: what the allele numbers of an exported study stand for.</summary>
    public Dictionary<string, string[]> AlleleNames { get; } = [];

    /// <summary>The fields of its VCFs that may hold frequencies. Null without a VCF.</summary>
    public string[]? FrequencyFields { get; set; }

    /// <summary>By marker name: a .bim's names of alleles 1 and 2, for frequency files.</summary>
    public Dictionary<string, string[]> NumberedAlleles { get; } = [];

    /// <summary>From the options, or from the notes of an exported study.</summary>
    public int? AutosomeCount { get; set; } = options.AutosomeCount;

    /// <summary>The chromosome of markers whose file does not name one.</summary>
    public int UnnamedChromosome => options.Chromosomes.Count > 0 ? options.Chromosomes[0] : 1;

    /// <summary>
    /// Frees what a finished stage left behind. The runtime would keep it for as long as the
    /// machine has memory to spare, which on an array doubles the import's peak.
    /// </summary>
    public static void ReleaseMemory(int markers)
    {
        const int WorthCollecting = 250_000;
        if (markers >= WorthCollecting)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true);
        }
    }

    public HashSet<string> MappedNames() =>
        new(
            Maps.SelectMany(map => map.Entries).Select(entry => entry.Marker),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>
    /// Call once everyone is added. A code such as X or None is an id where someone has it.
    /// </summary>
    public void SettleDoubtfulParents()
    {
        HashSet<(string, string)> ids =
        [
            .. People.Where(row => Cells.MayBeId(row.Id)).Select(row => (row.Family, row.Id)),
        ];
        foreach ((int row, string father, string mother) in ids.Count == 0 ? [] : doubtfulParents)
        {
            PersonRow child = People[row];
            bool IsId(string parent) => father != mother && ids.Contains((child.Family, parent));
            People[row] = child with
            {
                Father = IsId(father) ? father : child.Father,
                Mother = IsId(mother) ? mother : child.Mother,
            };
        }
    }

    public void AddPerson(
        string family,
        string id,
        string father,
        string mother,
        string sex,
        Place place,
        string? twinLabel = null
    )
    {
        Limit.People.Check(People.Count + 1, place);
        Sex? known = Cells.ToSex(sex);
        PersonRow row = new(
            family,
            id,
            Cells.Parent(father),
            Cells.Parent(mother),
            known ?? Sex.Unknown,
            place
        )
        {
            TwinLabel = twinLabel,
        };
        People.Add(row);
        if (known is null)
        {
            Log.Add(
                row.Error(
                    "InvalidSex",
                    $"has the sex {Cells.Quote(sex)}. Use 1, M or male; 2, F or female; or 0."
                )
            );
        }

        if (Cells.MayBeId(father) || Cells.MayBeId(mother))
        {
            doubtfulParents.Add((People.Count - 1, father, mother));
        }

        if (Cells.Parent(id) is null && !Cells.MayBeId(id))
        {
            Log.Add(
                row.Error(
                    "InvalidId",
                    $"has the id '{id}', which stands for an unknown parent. Give them another."
                )
            );
        }
    }
}

/// <summary>One phenotype, still as text.</summary>
/// <param name="Kind">Null when the file does not declare it.</param>
/// <param name="Texts">
/// By person row. It may be shorter than the list of people, and is null where someone has no
/// entry.
/// </param>
/// <param name="Lines">The line of each text.</param>
internal sealed record TraitColumn(
    string Name,
    TraitKind? Kind,
    Place Place,
    string?[] Texts,
    int[] Lines
)
{
    /// <summary>The number that the format reserves for a missing value.</summary>
    public double? MissingCode { get; init; }

    /// <summary>Set when the delimiter, a semicolon, shows that a comma marks decimals.</summary>
    public bool DecimalCommas { get; init; }

    /// <summary>The categories that the numbers from 1 stand for, in an exported study.</summary>
    public string[]? Levels { get; init; }

    public DiseaseModel? Model { get; init; }

    public string? LiabilityClass { get; init; }
}

/// <summary>
/// One row of a map. The position is in the file's own unit, and NaN where missing.
/// </summary>
internal sealed record MapEntry(
    string Marker,
    string Chromosome,
    double Position,
    Place Place,
    double BasePair = double.NaN
)
{
    public double Female { get; init; } = double.NaN;

    public double Male { get; init; } = double.NaN;

    /// <summary>Whether the file has a dot for its name, so that it is named by its place.</summary>
    public bool IsUnnamed { get; init; }

    /// <summary>Only females recombine on X, so their position is the one that counts.</summary>
    public MapEntry OnX() =>
        this with
        {
            Position = double.IsNaN(Female) ? Position : Female,
            Female = double.NaN,
            Male = double.NaN,
        };
}

internal enum MapStyle
{
    Merlin,
    Plink,
    Solar,

    /// <summary>Made from recombination fractions, so it is in Haldane cM beyond doubt.</summary>
    Linkage,
}

internal sealed record MarkerMap(Place Place, MapStyle Style, List<MapEntry> Entries)
{
    /// <summary>What the file itself declares.</summary>
    public MapUnit Unit { get; init; }

    public MapFunction Function { get; init; }
}

/// <summary>The allele frequencies that a file gives for one marker.</summary>
internal sealed record ListedFrequencies(Place Place)
{
    public List<ListedAllele> Alleles { get; } = [];
}

internal sealed record ListedAllele(string Name, double Frequency);

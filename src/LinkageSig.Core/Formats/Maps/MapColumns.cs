namespace LinkageSig.Formats;

/// <summary>What the columns of a map's header mean; -1 for one that it lacks.</summary>
internal sealed class MapColumns
{
    private static readonly HeaderWords Vocabulary = new(
        "CHROMOSOME CHROMOSOM CHROM CHRM CHR",
        "MARKER MARKERS LOCUS SNP VARIANT PROBE PROBESET",
        "RS DBSNP",
        "ID NAME NO NR NUM NUMBER",
        "POSITION POS LOCATION LOC COORDINATE",
        "DISTANCE DIST",
        "MAP",
        "CM CENTIMORGAN CENTIMORGANS",
        "MORGAN MORGANS",
        "GENETIC GEN GPOSITION",
        "HALDANE",
        "KOSAMBI",
        "AVERAGE AVERAGED AVG AVE MEAN",
        "SEX",
        "FEMALE FEMALES MATERNAL",
        "MALE MALES PATERNAL",
        "PHYSICAL PHYS PPOSITION MAPINFO BP BASEPAIR BASEPAIRS BASE",
        "BUILD HG GRCH",
        "KB KBP",
        "MB MBP",
        "END",
        // These are measured in cM too, and are not positions.
        "RATE RRATE PER THETA",
        "GAP INTERVAL SPACING NEXT PREVIOUS PREV DELTA DIFF",
        "ERROR SE SD"
    );

    private static readonly string[] OfPosition = ["POSITION", "DISTANCE", "MAP", "SEX"];

    private readonly HeaderName[] names;

    private MapColumns(string[] header)
    {
        names = Array.ConvertAll(header, Vocabulary.Read);
        Chromosome = First(name => name.Is("CHROMOSOME", "ID"));
        Marker = First(
            name => name.Is("MARKER", "ID", "RS"),
            name => name.Is("RS", "ID"),
            name => name.Is("ID"),
            name => name.Has("MARKER", "RS") && name.Has("ID")
        );

        // R writes its row names first, under no name.
        Marker = Marker < 0 && header is ["", ..] ? 0 : Marker;
        Role[] roles = Array.ConvertAll(names, RoleOf);
        int[] Best(Role role, Func<HeaderName, int> merit) =>
            Enumerable
                .Range(0, roles.Length)
                .Where(column => roles[column] == role)
                .GroupBy(column => merit(names[column]))
                .MaxBy(group => group.Key)
                ?.ToArray()
            ?? [];

        Genetic = Best(Role.Genetic, GeneticMerit);
        Female = Best(Role.Female, GeneticMerit).FirstOrDefault(-1);
        Male = Best(Role.Male, GeneticMerit).FirstOrDefault(-1);
        Plain = Best(Role.Plain, GeneticMerit);

        // A map of intervals, such as deCODE's, gives the cM at the end of each.
        Physical = Best(Role.Physical, name =>
            (name.Has("KB", "MB") ? 0 : 2) + (name.Has("END") ? 1 : 0)
        );
    }

    private enum Role
    {
        None,
        Genetic,
        Female,
        Male,
        Physical,
        Plain,
    }

    public int Chromosome { get; }

    public int Marker { get; }

    /// <summary>The sex-averaged positions. There are several only if their names tie.</summary>
    public int[] Genetic { get; }

    public int Female { get; }

    public int Male { get; }

    /// <summary>In base pairs, kb or Mb. There are several only if their names tie.</summary>
    public int[] Physical { get; }

    /// <summary>Positions whose name says neither that they are genetic nor physical.</summary>
    public int[] Plain { get; }

    public bool HasGenetic => Genetic.Length > 0 || Female >= 0 || Male >= 0;

    public bool HasPosition => HasGenetic || Physical.Length + Plain.Length > 0;

    public static MapColumns Of(string[] header) => new(header);

    public double BasePairsPerUnit(int column) =>
        names[column].Has("MB") ? 1e6
        : names[column].Has("KB") ? 1e3
        : 1;

    public MapUnit UnitOf(int column) =>
        names[column].Has("CM") ? MapUnit.Centimorgan
        : names[column].Has("MORGAN", "M") ? MapUnit.Morgan
        : MapUnit.Auto;

    public MapFunction FunctionOf(int column) =>
        names[column].Has("KOSAMBI") ? MapFunction.Kosambi : MapFunction.Auto;

    /// <summary>PLINK calls a position a distance, and others mean the gap to a neighbour.</summary>
    public bool MayHoldGaps(int column) => MayHoldGaps(names[column]);

    private static bool MayHoldGaps(HeaderName name) =>
        name.Has("DISTANCE") && !name.Has("POSITION");

    private static Role RoleOf(HeaderName name)
    {
        bool isGenetic = name.Has("CM", "MORGAN", "HALDANE", "KOSAMBI");
        bool isPosition = name.Has("POSITION", "DISTANCE", "MAP");
        bool IsOf(string word) =>
            name.Is(word, [.. OfPosition, "GENETIC"])
            || (name.Has(word) && (isGenetic || isPosition));
        if (name.Has("RATE", "GAP", "ERROR") || (isGenetic && name.Has("KB", "MB")))
        {
            return Role.None;
        }

        if (!isGenetic && (name.Has("PHYSICAL", "KB", "MB") || name.Is("END", "CHROMOSOME")))
        {
            return Role.Physical;
        }

        return IsOf("AVERAGE") ? Role.Genetic
            : IsOf("FEMALE") || (isGenetic && name.Has("F")) ? Role.Female
            : IsOf("MALE") || (isGenetic && name.Has("M")) ? Role.Male
            : isGenetic || IsOf("GENETIC") ? Role.Genetic
            : name.Has("BUILD") ? Role.Physical
            : name.Has("POSITION", "DISTANCE") || name.Is("MAP") ? Role.Plain
            : Role.None;
    }

    private static int GeneticMerit(HeaderName name) =>
        (MayHoldGaps(name) ? 0 : 16)
        + (name.Has("AVERAGE") ? 8 : 0)
        + (name.Has("HALDANE") ? 4 : 0)
        + (name.Has("KOSAMBI") ? 0 : 2)
        + (name.Has("CM") ? 1 : 0);

    private int First(params Predicate<HeaderName>[] tests) =>
        tests.Select(test => Array.FindIndex(names, test)).FirstOrDefault(found => found >= 0, -1);
}

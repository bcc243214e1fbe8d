using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>The columns that rows may hold under other names than ours.</summary>
internal static class UsualNames
{
    private static readonly HeaderWords OfResults = new(
        "LOD LODS MLS",
        "HLOD",
        "SCORE STATISTIC STAT",
        "MULTIPOINT",
        "CHI X",
        "SQUARE SQUARED SQ 2",
        "LRT LR",
        "Z NPL ZMEAN",
        "P",
        "VALUE VAL",
        "TRAIT PHENOTYPE PHENO",
        "TRAITS K",
        "COUNT N NUM NUMBER NO OF",
        "NAME",
        "CROSSOVER RHO",
        "RATE",
        "FAMILY",
        "WEIGHT GAMMA"
    );

    private static readonly HeaderWords OfSharing = new(
        "0 ZERO",
        "1 ONE",
        "2 TWO",
        "IBD SHARE SHARED SHARING ALLELE ALLELES",
        "N NUM NUMBER NO COUNT COUNTS OBS OBSERVED",
        "PAIRS PAIR SIB ASP ASPS",
        "OF",
        "TOTAL",
        "PROPORTION PROP PROB PR P PI Z F FREQ",
        "PERCENT PERCENTAGE PERC PCT"
    );

    /// <summary>The columns whose names fit best. There are several only if they tie.</summary>
    /// <param name="column">Our name. One that is not listed here has no other.</param>
    public static int[] Find(string column, string[] header) =>
        column switch
        {
            "Marker" => Found(MapColumns.Of(header).Marker),
            "Chromosome" => Found(MapColumns.Of(header).Chromosome),
            "Position" => MapColumns.Of(header) is var map && map.Genetic.Length > 0
                ? map.Genetic
                : map.Plain,
            "BasePair" => [.. MapColumns.Of(header).Physical.Take(1)],
            "Family" => Found(PersonColumns.FamilyColumn(header)),
            "Count0" or "Count1" or "Count2" => Sharing(header, column[^1..]),
            "Pairs" => Best(
                OfSharing,
                header,
                name => name.Is("PAIRS", "N", "OF", "TOTAL"),
                name => name.Is("N", "TOTAL"),
                name => name.Is("TOTAL")
            ),
            _ => TestOfResult(column) is { } test ? Best(OfResults, header, test) : [],
        };

    public static bool IsPercentage(string name) =>
        name.Contains('%') || OfSharing.Read(name).Has("PERCENT");

    private static Predicate<HeaderName>? TestOfResult(string column) =>
        column switch
        {
            "Lod" => name => name.Is("LOD", "SCORE", "MULTIPOINT", "Z"),
            "ChiSquare" => name =>
                name.Is("LRT", "SCORE")
                || (name.Has("SQUARE") && name.Is("CHI", "SQUARE", "SCORE", "LRT")),
            "Z" => name => name.Is("Z", "SCORE"),
            "PValue" => name => name.Is("P", "VALUE"),
            "Trait" => name => name.Is("TRAIT", "NAME"),
            "TraitCount" => name =>
                name.Is("TRAITS", "COUNT") || (name.Has("COUNT") && name.Is("TRAIT", "COUNT")),
            "CrossoverRate" => name => name.Is("CROSSOVER", "RATE"),
            "Weight" => name => name.Is("WEIGHT", "FAMILY"),
            _ => null,
        };

    // Counts are preferred to proportions.
    private static int[] Sharing(string[] header, string alleles)
    {
        string[] ofCount = ["IBD", "N", "PAIRS", "OF"];
        return Best(
            OfSharing,
            [.. header.Select(name => name.Replace("%", " percent "))],
            name => name.Has("N") && name.Is(alleles, "N"),
            name => name.Is(alleles, ofCount),
            name => name.Is(alleles, [.. ofCount, "PROPORTION"]),
            name => name.Is(alleles, [.. ofCount, "PERCENT"])
        );
    }

    private static int[] Found(int column) => column < 0 ? [] : [column];

    /// <summary>The columns that pass the earliest test that any passes.</summary>
    private static int[] Best(
        HeaderWords words,
        string[] header,
        params Predicate<HeaderName>[] tests
    )
    {
        HeaderName[] names = Array.ConvertAll(header, words.Read);
        return tests
            .Select(test => Enumerable.Range(0, names.Length).Where(i => test(names[i])).ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
    }
}

namespace LinkageSig.Pedigrees;

/// <summary>Round lengths of the human chromosomes.</summary>
internal static class HumanChromosomes
{
    private const double FemaleX = 180;

    // The autosomes and then X, in GRCh38. GRCh37 differs by 3% at most.
    private static readonly double[] Megabases =
    [
        249,
        242,
        198,
        190,
        182,
        171,
        159,
        145,
        138,
        134,
        135,
        133,
        114,
        107,
        102,
        90,
        83,
        80,
        59,
        64,
        47,
        51,
        156,
    ];

    /// <summary>Sex-averaged, in cM.</summary>
    public static IReadOnlyList<double> Autosomes { get; } =
    [
        268,
        252,
        218,
        203,
        197,
        186,
        178,
        162,
        157,
        169,
        155,
        165,
        127,
        116,
        117,
        127,
        130,
        117,
        106,
        108,
        63,
        71,
    ];

    /// <summary>In cM per Mb. X is 23, and null is a chromosome that humans lack.</summary>
    public static double? MeanRate(int number) =>
        number <= Megabases.Length
            ? Autosomes.Append(FemaleX).ElementAt(number - 1) / Megabases[number - 1]
            : null;
}

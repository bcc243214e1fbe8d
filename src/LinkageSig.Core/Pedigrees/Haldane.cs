namespace LinkageSig.Pedigrees;

/// <summary>The map function of crossovers without interference.</summary>
internal static class Haldane
{
    public static double RecombinationFraction(double centimorgans) =>
        (1 - Math.Exp(-centimorgans / 50)) / 2;

    public static double Centimorgans(double recombinationFraction) =>
        -50 * Math.Log(1 - 2 * recombinationFraction);
}

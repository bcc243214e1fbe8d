namespace LinkageSig.Pedigrees;

/// <summary>
/// How a SNP is misread. A call is 0 if missing, or else one more than the second allele's copies.
/// </summary>
/// <remarks>
/// Most errors change one allele. On X half of a homozygote's change both, since a male's one
/// allele counts twice.
/// </remarks>
internal sealed record SnpErrors(double Rate, bool IsOnX = false)
{
    public const int Heterozygote = 2;

    private const double OppositeOnAutosomes = 0.1;

    /// <summary>[call].</summary>
    private static ReadOnlySpan<uint> Codes => [0, 0x0001_0001, 0x0002_0001, 0x0002_0002];

    /// <summary>The share of a homozygote's errors that give the other homozygote.</summary>
    private double Opposite => IsOnX ? 0.5 : OppositeOnAutosomes;

    public static int CallOf(uint code) =>
        Math.Max(0, GenotypeCode.First(code) + GenotypeCode.Second(code) - 1);

    public static uint CodeOf(int call) => Codes[call];

    /// <summary>P(call | the right call).</summary>
    public double Chance(int call, int truth)
    {
        if (call == 0 || call == truth)
        {
            return call == 0 ? 1 : 1 - Rate;
        }

        if (truth == Heterozygote)
        {
            return Rate / 2;
        }

        return Rate * (call == Heterozygote ? 1 - Opposite : Opposite);
    }

    /// <summary>Draws a call.</summary>
    public int Read(int truth, double uniform)
    {
        if (uniform >= Rate)
        {
            return truth;
        }

        int next = 1 + truth % 3;
        return uniform < Chance(next, truth) ? next : 1 + next % 3;
    }
}

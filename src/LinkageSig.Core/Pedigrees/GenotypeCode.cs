namespace LinkageSig.Pedigrees;

/// <summary>A genotype as one number: an allele, counted from 1, in each half.</summary>
internal static class GenotypeCode
{
    public const uint Missing = 0;

    public static uint Of(int first, int second) => (uint)first | ((uint)second << 16);

    public static int First(uint code) => (int)(code & 0xFFFF);

    public static int Second(uint code) => (int)(code >> 16);

    /// <summary>Whether just one of the two alleles is known.</summary>
    public static bool IsHalf(uint code) => (First(code) == 0) != (Second(code) == 0);
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// A bound on the size of input, far above real use, so that a wrong file is refused before it
/// exhausts memory.
/// </summary>
internal sealed record Limit(long Maximum, string What)
{
    public static Limit FileBytes { get; } =
        new(2_000_000_000, "bytes in a file, after decompression");

    public static Limit LineBytes { get; } = new(64_000_000, "bytes in a line");

    public static Limit Lines { get; } = new(50_000_000, "lines in a file");

    public static Limit People { get; } = new(2_000_000, "people");

    public static Limit FamilySize { get; } = new(20_000, "people in one family");

    public static Limit Markers { get; } = new(10_000_000, "markers");

    public static Limit Genotypes { get; } = new(500_000_000, "genotypes (people × markers)");

    public static Limit PackedGenotypes { get; } =
        new(4_000_000_000, "genotypes (samples × markers) from a .bed or VCF");

    public static Limit Alleles { get; } = new(1_000, "alleles at one marker");

    public static Limit AlleleNames { get; } = new(30_000, "different allele names");

    public static Limit Traits { get; } = new(100_000, "traits and covariates");

    public static Limit Phenotypes { get; } = new(100_000_000, "phenotypes (people × traits)");

    public static Limit IbdValues { get; } =
        new(250_000_000, "imported IBD values (pairs × positions)");

    public static Limit IbdPairs { get; } =
        new(50_000_000, "pairs of family members in a study with imported IBD");

    public static Limit Problems { get; } = new(2_000_000, "faulty genotypes or phenotypes");

    public void Check(long count, Place place)
    {
        if (count > Maximum)
        {
            throw place.Fault(
                "LimitExceeded",
                $"The limit is {Phrases.Count(Maximum, What, What)}. "
                    + "Check that this is the right file, or divide the study."
            );
        }
    }
}

namespace LinkageSig.Pedigrees;

/// <summary>
/// A marker at which a share of the genotypes is wrong, and then as likely to be any other.
/// </summary>
internal sealed record ErrorProneMarker : Marker
{
    /// <param name="marker">With two alleles or more.</param>
    public ErrorProneMarker(Marker marker, double errorRate)
        : base(marker) => ErrorRate = errorRate;

    public double ErrorRate { get; }

    /// <summary>The chance of reading one particular wrong genotype.</summary>
    public double EachError => ErrorRate / (GenotypeCount - 1);

    public override bool IsExact => false;

    private int GenotypeCount => Frequencies.Length * (Frequencies.Length + 1) / 2;

    public override double Likelihood(uint observed, int first, int second)
    {
        if (observed == GenotypeCode.Missing)
        {
            return 1;
        }

        return base.Likelihood(observed, first, second) > 0 ? 1 - ErrorRate : EachError;
    }

    public override uint Observe(int first, int second, uint pattern, ulong randomBits)
    {
        if ((uint)randomBits >= ErrorRate * (1L << 32))
        {
            return base.Observe(first, second, pattern, randomBits);
        }

        // Genotypes are numbered as the pairs of people are.
        int truth = Pedigree.PairIndex(first - 1, second - 1);
        int shift = 1 + (int)((randomBits >> 32) * (ulong)(GenotypeCount - 1) >> 32);
        int read = (truth + shift) % GenotypeCount;
        int higher = (int)((Math.Sqrt(8 * read + 1) - 1) / 2);
        int lower = read - higher * (higher + 1) / 2;
        return base.Observe(lower + 1, higher + 1, pattern, randomBits);
    }
}

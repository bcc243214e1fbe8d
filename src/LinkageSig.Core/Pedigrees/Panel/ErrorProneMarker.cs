namespace LinkageSig.Pedigrees;

/// <summary>
/// A marker at which a share of the genotypes is wrong. With more than two alleles, a wrong one is
/// as likely to be any other.
/// </summary>
internal sealed record ErrorProneMarker : Marker
{
    /// <param name="marker">With two alleles or more.</param>
    public ErrorProneMarker(Marker marker, SnpErrors errors)
        : base(marker) => Errors = errors;

    public ErrorProneMarker(Marker marker, double errorRate)
        : this(marker, new SnpErrors(errorRate)) { }

    public SnpErrors Errors { get; }

    public double ErrorRate => Errors.Rate;

    /// <summary>With more than two alleles: the chance of one particular wrong genotype.</summary>
    public double EachError => ErrorRate / (GenotypeCount - 1);

    public bool IsSnp => Frequencies.Length == 2;

    public override bool IsExact => false;

    private int GenotypeCount => Frequencies.Length * (Frequencies.Length + 1) / 2;

    public override double Likelihood(uint observed, int first, int second)
    {
        if (IsSnp || observed == GenotypeCode.Missing)
        {
            return Errors.Chance(SnpErrors.CallOf(observed), first + second - 1);
        }

        return base.Likelihood(observed, first, second) > 0 ? 1 - ErrorRate : EachError;
    }

    public override uint Observe(int first, int second, uint pattern, ulong randomBits)
    {
        double uniform = (uint)randomBits * (1.0 / (1L << 32));
        if (uniform >= ErrorRate || pattern == GenotypeCode.Missing)
        {
            return base.Observe(first, second, pattern, randomBits);
        }

        if (IsSnp)
        {
            return SnpErrors.CodeOf(Errors.Read(first + second - 1, uniform));
        }

        // Genotypes are numbered as the pairs of people are.
        int truth = Pedigree.PairIndex(first - 1, second - 1);
        int read = (truth + 1 + (int)(uniform / EachError)) % GenotypeCount;
        int higher = (int)((Math.Sqrt(8 * read + 1) - 1) / 2);
        int lower = read - higher * (higher + 1) / 2;
        return GenotypeCode.Of(lower + 1, higher + 1);
    }
}

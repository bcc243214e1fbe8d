namespace LinkageSig.Pedigrees;

/// <summary>
/// A few SNPs in disequilibrium, with no crossover between them. Its
/// alleles are their haplotypes, and each SNP is misread on its own.
/// </summary>
/// <remarks>
/// The calls of a person are two bits for each SNP, from the lowest: 0 where missing, or else one
/// more than the copies of the second allele. An observation has them in each of its halves.
/// </remarks>
internal sealed record SnpCluster : Marker
{
    public const int MostSnps = 3;

    // Each SNP decides its error by this many of the random bits.
    private const int BitsEach = 64 / MostSnps;

    /// <param name="haplotypes">Bit j is set in one that has the second allele of SNP j.</param>
    public SnpCluster(Marker[] snps, int[] haplotypes, double[] frequencies, SnpErrors errors)
        : base(snps[0])
    {
        Name = string.Join('+', snps.Select(snp => snp.Name));
        Position = snps.Average(snp => snp.Position);
        Alleles = Array.ConvertAll(haplotypes, haplotype =>
            string.Join('-', snps.Select((snp, j) => snp.Alleles[haplotype >> j & 1]))
        );
        Frequencies = frequencies;
        (SnpCount, Haplotypes, Errors) = (snps.Length, haplotypes, errors);
    }

    public int SnpCount { get; }

    /// <summary>[allele − 1].</summary>
    public int[] Haplotypes { get; }

    public SnpErrors Errors { get; }

    public override bool IsExact => false;

    public static uint Observation(int calls) => GenotypeCode.Of(calls, calls);

    public static int CallAt(int calls, int snp) => calls >> 2 * snp & 3;

    /// <summary>The right call of one SNP, for a person with these haplotypes.</summary>
    public static int TrueCall(int one, int other, int snp) =>
        1 + (one >> snp & 1) + (other >> snp & 1);

    public override double Likelihood(uint observed, int first, int second)
    {
        double product = 1;
        for (int snp = 0; snp < SnpCount; snp++)
        {
            int call = CallAt(GenotypeCode.First(observed), snp);
            int truth = TrueCall(Haplotypes[first - 1], Haplotypes[second - 1], snp);
            product *= Errors.Chance(call, truth);
        }

        return product;
    }

    public override uint Observe(int first, int second, uint pattern, ulong randomBits)
    {
        int calls = 0;
        for (int snp = 0; snp < SnpCount; snp++, randomBits >>= BitsEach)
        {
            int truth = TrueCall(Haplotypes[first - 1], Haplotypes[second - 1], snp);
            int draw = (int)randomBits & (1 << BitsEach) - 1;
            int call = Errors.Read(truth, draw * (1.0 / (1 << BitsEach)));
            calls |= CallAt(GenotypeCode.First(pattern), snp) == 0 ? 0 : call << 2 * snp;
        }

        return Observation(calls);
    }
}

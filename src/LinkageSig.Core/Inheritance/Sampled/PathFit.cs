namespace LinkageSig.Inheritance.Sampled;

/// <summary>How well a path fits at each locus, in natural logs.</summary>
/// <param name="Genotypes">[locus]: log P(its genotypes | the path).</param>
/// <param name="Crossovers">[locus]: the log odds of those since the locus before.</param>
internal sealed record PathFit(double[] Genotypes, double[] Crossovers)
{
    /// <summary>log P(path, genotypes), up to a constant of the family and chromosome.</summary>
    public double Total => Genotypes.Sum() + Crossovers.Sum();

    /// <summary>The run of loci over which another path explains the genotypes most better.</summary>
    public (Range Loci, double Gain) Shortfall(PathFit other)
    {
        (Range Loci, double Gain) best = (0..0, 0);
        (int start, double gain) = (0, 0);
        for (int locus = 0; locus < Genotypes.Length; locus++)
        {
            gain += other.Genotypes[locus] - Genotypes[locus];
            if (gain <= 0)
            {
                (start, gain) = (locus + 1, 0);
            }
            else if (gain > best.Gain)
            {
                best = (start..(locus + 1), gain);
            }
        }

        return best;
    }

    public double TotalOver(Range loci) => Genotypes[loci].Sum() + Crossovers[loci].Sum();
}

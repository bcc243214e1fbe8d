namespace LinkageSig.Pedigrees;

/// <summary>
/// A place at which founders draw alleles independently, and something is observed of each person
/// that depends only on their own two. Alleles are numbered from 1, and 0 is no observation.
/// </summary>
internal interface ILocus
{
    /// <summary>[allele − 1].</summary>
    double[] Frequencies { get; }

    /// <summary>
    /// Whether an observation is the genotype itself, without error, which has faster kernels.
    /// </summary>
    bool IsExact { get; }

    /// <summary>P(observation | the person's two alleles).</summary>
    double Likelihood(uint observed, int first, int second);

    /// <summary>Draws an observation of a person with these alleles.</summary>
    /// <param name="pattern">A real observation, whose missing parts stay missing.</param>
    /// <param name="randomBits">Uniform, and independent of those of any other call.</param>
    uint Observe(int first, int second, uint pattern, ulong randomBits);
}

using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;

namespace LinkageSig.Tests;

public class DescentLikelihoodTests
{
    private const int StrandCount = 5;
    private static readonly double[] Frequencies = [0.5, 0.3, 0.2];

    [Fact]
    public void It_is_the_sum_over_every_assignment_of_alleles_to_strands()
    {
        RandomStream random = new(1);
        int possible = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            int[] people = [.. Enumerable.Range(0, 1 + random.Next(4))];
            int[] strands = [.. people.Concat(people).Select(_ => random.Next(StrandCount))];
            uint[] genotypes = Array.ConvertAll(people, _ =>
                random.Next(5) == 0
                    ? GenotypeCode.Missing
                    : GenotypeCode.Of(1 + random.Next(3), 1 + random.Next(3))
            );

            double expected = Enumerated(strands, genotypes);
            double log = new DescentLikelihood(strands, people).LogLikelihood(
                genotypes,
                Frequencies
            );
            Assert.Equal(expected, Math.Exp(log), 1e-12);
            possible += expected > 0 ? 1 : 0;
        }

        Assert.InRange(possible, 50, 250);
    }

    private static double Enumerated(int[] strands, uint[] genotypes)
    {
        double sum = 0;
        for (int code = 0; code < Math.Pow(3, StrandCount); code++)
        {
            int[] alleles =
            [
                .. Enumerable.Range(0, StrandCount).Select(i => 1 + code / (int)Math.Pow(3, i) % 3),
            ];
            bool Fits(uint genotype, int person)
            {
                (int a, int b) = (alleles[strands[2 * person]], alleles[strands[2 * person + 1]]);
                return genotype == GenotypeCode.Missing
                    || genotype == GenotypeCode.Of(a, b)
                    || genotype == GenotypeCode.Of(b, a);
            }

            double chance = alleles.Aggregate(1.0, (product, allele) =>
                product * Frequencies[allele - 1]
            );
            sum += genotypes.Select(Fits).All(fits => fits) ? chance : 0;
        }

        return sum;
    }
}

using System.Numerics;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using MathNet.Numerics.LinearAlgebra;

namespace LinkageSig.Simulation;

/// <summary>
/// Draws a family's quantitative traits: mean + age + locus + polygenes + shared environment +
/// residual.
/// </summary>
internal sealed class TraitSampler
{
    private const int YoungestAge = 20,
        OldestAge = 70;

    private readonly StudyDesign design;
    private readonly double[] locusValues,
        residualSds;
    private readonly double[,] polygenicMix,
        environmentalMix;

    public TraitSampler(StudyDesign design)
    {
        this.design = design;
        locusValues = Standardise(design.Locus);
        residualSds = [.. design.Traits.Select(trait => Math.Sqrt(ResidualVariance(trait)))];
        polygenicMix = Mixture(
            design.PolygenicCorrelation,
            design.Traits.Count,
            "-PolygenicCorrelation"
        );
        environmentalMix = Mixture(
            design.EnvironmentalCorrelation,
            design.Traits.Count,
            "-EnvironmentalCorrelation"
        );
        if (
            design.Traits.FirstOrDefault(trait =>
                trait is { Residual: ResidualDistribution.StudentT, DegreesOfFreedom: <= 2 }
            ) is
            { } heavy
        )
        {
            throw new LinkageException(
                "InvalidDesign",
                $"The t residuals of {heavy.Name} have no variance. Give -DegreesOfFreedom above 2."
            );
        }
    }

    /// <summary>[trait][person], followed by age when the design has it.</summary>
    public double[][] Draw(Pedigree pedigree, int[] copies, RandomStream random)
    {
        int count = design.Traits.Count,
            people = pedigree.Count;
        var values = new double[count + (design.HasAge ? 1 : 0)][];
        double[]? ages = design.HasAge ? values[count] = Ages(pedigree, random) : null;
        for (int t = 0; t < count; t++)
        {
            TraitDesign trait = design.Traits[t];
            values[t] = new double[people];
            for (int i = 0; i < people; i++)
            {
                double aging = ages is null
                    ? 0
                    : trait.AgeEffect * (ages[i] - (YoungestAge + OldestAge) / 2);
                values[t][i] =
                    trait.Mean + aging + Math.Sqrt(trait.LocusVariance) * locusValues[copies[i]];
            }
        }

        // Independent sources, one per trait, reach that trait and the later ones through the
        // Cholesky factors.
        for (int source = 0; source < count; source++)
        {
            double[] polygenic =
                design.PolygeneCount > 0
                    ? CountedPolygenes(pedigree, random)
                    : NormalPolygenes(pedigree, random);
            double shared = random.NextNormal();
            for (int i = 0; i < people; i++)
            {
                double residual = Residual(design.Traits[source], random);
                for (int t = source; t < count; t++)
                {
                    TraitDesign trait = design.Traits[t];
                    values[t][i] +=
                        polygenicMix[t, source] * Math.Sqrt(trait.PolygenicVariance) * polygenic[i]
                        + environmentalMix[t, source]
                            * (
                                Math.Sqrt(trait.SharedVariance) * shared + residualSds[t] * residual
                            );
                }
            }
        }

        return values;
    }

    private static double[] Standardise(TraitLocus locus)
    {
        double p = locus.AlleleFrequency;
        double[] chances = [(1 - p) * (1 - p), 2 * p * (1 - p), p * p];
        double mean = chances.Zip(locus.GenotypeValues, (chance, value) => chance * value).Sum();
        double sd = Math.Sqrt(
            chances
                .Zip(locus.GenotypeValues, (chance, value) =>
                    chance * (value - mean) * (value - mean)
                )
                .Sum()
        );
        return sd > 0
            ? [.. locus.GenotypeValues.Select(value => (value - mean) / sd)]
            : throw new LinkageException(
                "InvalidDesign",
                "The trait locus does not vary. Give an -AlleleFrequency above 0 and below 1."
            );
    }

    private static double ResidualVariance(TraitDesign trait)
    {
        double rest = 1 - trait.LocusVariance - trait.PolygenicVariance - trait.SharedVariance;
        return trait.ResidualVariance
            ?? (
                rest > -1e-12
                    ? Math.Max(0, rest)
                    : throw new LinkageException(
                        "InvalidDesign",
                        $"The locus, polygenic and shared variances of {trait.Name} add up "
                            + $"to {1 - rest:0.###}, which is more than 1. Lower them, or give "
                            + "-ResidualVariance."
                    )
            );
    }

    private static double[,] Mixture(IReadOnlyList<double> correlation, int count, string parameter)
    {
        if (correlation.Count != 1 && correlation.Count != count * count)
        {
            throw new LinkageException(
                "InvalidDesign",
                $"{parameter} takes one number, or all {count * count} of the correlation "
                    + "matrix row by row."
            );
        }

        if (count <= 1)
        {
            return new double[,]
            {
                { 1 },
            };
        }

        Matrix<double> matrix = Matrix<double>.Build.Dense(count, count, (i, j) => correlation.Count
            > 1
                ? correlation[i * count + j]
            : i == j ? 1
            : correlation[0]);
        return
            matrix.IsSymmetric()
            && matrix.Diagonal().All(entry => entry == 1)
            && matrix.Evd(Symmetricity.Symmetric).EigenValues.All(root => root.Real > 1e-12)
            ? matrix.Cholesky().Factor.ToArray()
            : throw new LinkageException(
                "InvalidDesign",
                $"{parameter} must give a symmetric, positive definite matrix with 1 on its diagonal."
            );
    }

    private static double Residual(TraitDesign trait, RandomStream random)
    {
        double freedom = trait.DegreesOfFreedom
            ?? (trait.Residual == ResidualDistribution.StudentT ? 5 : 1);
        return trait.Residual switch
        {
            ResidualDistribution.ChiSquare => (random.NextChiSquare(freedom) - freedom)
                / Math.Sqrt(2 * freedom),
            ResidualDistribution.StudentT => random.NextNormal()
                * Math.Sqrt((freedom - 2) / random.NextChiSquare(freedom)),
            _ => random.NextNormal(),
        };
    }

    private static double[] Ages(Pedigree pedigree, RandomStream random)
    {
        var ages = new double[pedigree.Count];
        for (int i = 0; i < ages.Length; i++)
        {
            ages[i] = pedigree[i].IsLaterTwin
                ? ages[pedigree[i].Twin]
                : YoungestAge + random.Next(OldestAge - YoungestAge + 1);
        }

        return ages;
    }

    // The covariance is 2Φ: a child is the parents' mean plus Mendelian noise, of which an inbred
    // parent gives less.
    private static double[] NormalPolygenes(Pedigree pedigree, RandomStream random)
    {
        var values = new double[pedigree.Count];
        for (int i = 0; i < values.Length; i++)
        {
            (_, int father, int mother, _, int twin) = pedigree[i];
            values[i] =
                twin != Person.Nobody ? values[twin]
                : father == Person.Nobody ? random.NextNormal()
                : (values[father] + values[mother]) / 2
                    + random.NextNormal()
                        * Math.Sqrt(
                            1
                                - (
                                    pedigree.Kinship(father, father)
                                    + pedigree.Kinship(mother, mother)
                                ) / 2
                        );
        }

        return values;
    }

    // A haplotype is one bit for each polygene.
    private double[] CountedPolygenes(Pedigree pedigree, RandomStream random)
    {
        int count = design.PolygeneCount;
        var genes = new (ulong Paternal, ulong Maternal)[pedigree.Count];
        ulong Gamete(int parent)
        {
            ulong bits = random.NextBits();
            return parent == Person.Nobody
                ? bits >> (64 - count)
                : (genes[parent].Paternal & bits) | (genes[parent].Maternal & ~bits);
        }

        for (int i = 0; i < genes.Length; i++)
        {
            genes[i] = pedigree[i].IsLaterTwin
                ? genes[pedigree[i].Twin]
                : (Gamete(pedigree[i].Father), Gamete(pedigree[i].Mother));
        }

        return Array.ConvertAll(genes, pair =>
            (BitOperations.PopCount(pair.Paternal) + BitOperations.PopCount(pair.Maternal) - count)
            / Math.Sqrt(count / 2.0)
        );
    }
}

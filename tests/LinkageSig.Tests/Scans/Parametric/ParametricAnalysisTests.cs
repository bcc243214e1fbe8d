using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Parametric;
using LinkageSig.Tests.Inheritance;

namespace LinkageSig.Tests.Scans.Parametric;

public class ParametricAnalysisTests
{
    private static readonly ParametricOptions Dominant = new()
    {
        AlleleFrequency = 1e-7,
        Penetrances = [0, 1, 1],
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void LOD_and_HLOD_follow_their_definitions_with_liability_classes(int seed)
    {
        RandomStream random = new(seed);
        Study study = MarkerSample.Of(
            random,
            [.. Enumerable.Range(0, 12).Select(f => Shapes.Random(random, 2 + f % 3))],
            [0, 9],
            5
        );
        study = study with
        {
            Traits = [.. study.Traits, new Trait("risk", TraitKind.Covariate)],
            Families =
            [
                .. study.Families.Select(family =>
                    family with
                    {
                        Values =
                        [
                            family.Values[0],
                            [.. family.Values[0].Select(_ => 1.0 + random.Next(2))],
                        ],
                    }
                ),
            ],
        };
        ParametricOptions model = new()
        {
            AlleleFrequency = 0.1,
            Penetrances = [0.02, 0.3, 0.9, 0.1, 0.6, 0.6],
            LiabilityClass = "risk",
        };
        ChromosomeScan scan = MarkerSample.Scan(
            study,
            new ScanOptions
            {
                Statistics = [Statistic.Parametric],
                Parametric = model,
                Step = 4.5,
            }
        );
        double[][] ratios =
        [
            .. study.Families.Select(family =>
            {
                PlainChain chain = new(study, family);
                double[] likelihoods = Array.ConvertAll(chain.Descents, strands =>
                    PlainLikelihood(family, strands, model)
                );
                return Array.ConvertAll(scan.Grid.Positions, position =>
                    chain.At(position).Zip(likelihoods, (p, likelihood) => p * likelihood).Sum()
                    / likelihoods.Average()
                );
            }),
        ];
        foreach ((int index, ScanPoint point) in scan.Points.Index())
        {
            double Lod(double alpha) =>
                ratios.Sum(ratio => Math.Log10(alpha * ratio[index] + 1 - alpha));
            Assert.Equal(Lod(1), LodScale.ToLod(point.ChiSquare), 1e-4);
            Assert.Equal(
                Enumerable.Range(0, 2001).Max(step => Lod(step / 2000.0)),
                point.Extra("Hlod"),
                1e-4
            );
        }
    }

    [Fact]
    public void Each_phase_known_meiosis_adds_log_two()
    {
        // The father's allele 1 goes with the disease in all six children. His phase is unknown,
        // which costs one of them.
        ScanPoint point = MarkerSample
            .Scan(
                DominantFamily([2, 1, 2, 2, 2, 1, 1, 1]),
                new ScanOptions { Statistics = [Statistic.Parametric], Parametric = Dominant }
            )
            .Points[0];
        Assert.Equal(5 * Math.Log10(2), LodScale.ToLod(point.ChiSquare), 1e-4);
        Assert.Equal(1.0 / 32, point.PValue!.Value, 1e-5);
    }

    [Fact]
    public void A_recombinant_makes_the_LOD_negative_and_the_HLOD_zero()
    {
        ScanPoint point = MarkerSample
            .Scan(
                DominantFamily([2, 1, 2, 2, 1, 1, 1, 1]),
                new ScanOptions { Statistics = [Statistic.Parametric], Parametric = Dominant }
            )
            .Points[0];
        Assert.InRange(LodScale.ToLod(point.ChiSquare), -20, -4);
        Assert.Equal((0, 0), (point.Extra("Hlod"), point.Extra("Alpha")));
    }

    [Fact]
    public void Phenotypes_that_the_model_forbids_are_refused_by_family()
    {
        ScanOptions options = new() { Statistics = [Statistic.Parametric], Parametric = Dominant };
        Assert.Contains(
            "1 family: F1",
            Assert
                .Throws<LinkageException>(() =>
                    MarkerSample.Scan(DominantFamily([1, 1, 2, 2, 2, 1, 1, 1]), options)
                )
                .Message
        );
    }

    private static Study DominantFamily(double[] statuses)
    {
        Study study = MarkerSample.Of(new RandomStream(1), [Shapes.Sibs(6)], [0], 4);
        return study with
        {
            Families =
            [
                study.Families[0] with
                {
                    Values = [statuses],
                    Genotypes = FlatAlleles.ToGenotypes(
                        statuses.Length,
                        [1, 2, 3, 4, 1, 3, 1, 4, 1, 3, 2, 3, 2, 4, 2, 4]
                    ),
                },
            ],
        };
    }

    // Sums over every way to put the disease allele on the founders' strands.
    private static double PlainLikelihood(Family family, int[] strands, ParametricOptions model)
    {
        int[] founders = [.. strands.Distinct()];
        double sum = 0,
            q = model.AlleleFrequency!.Value;
        for (int carriers = 0; carriers < 1 << founders.Length; carriers++)
        {
            int Copies(int slot) => carriers >> Array.IndexOf(founders, strands[slot]) & 1;
            double term =
                Math.Pow(q, int.PopCount(carriers))
                * Math.Pow(1 - q, founders.Length - int.PopCount(carriers));
            for (int person = 0; person < family.Pedigree.Count; person++)
            {
                double risk = model.Penetrances[
                    3 * ((int)family.Values[1][person] - 1)
                        + Copies(2 * person)
                        + Copies(2 * person + 1)
                ];
                term *= family.Values[0][person] switch
                {
                    Trait.Affected => risk,
                    Trait.Unaffected => 1 - risk,
                    _ => 1,
                };
            }

            sum += term;
        }

        return sum;
    }
}

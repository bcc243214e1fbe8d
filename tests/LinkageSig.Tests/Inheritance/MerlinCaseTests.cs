using LinkageSig.Formats;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using static LinkageSig.Tests.Cases;

namespace LinkageSig.Tests.Inheritance;

/// <summary>Against the figures that MERLIN 1.1.2 gave, on a 5 cM grid.</summary>
public class MerlinCaseTests
{
    private const double Tolerance = 0.002;

    public static TheoryData<string> Names => ["small", "loops"];

    public static TheoryData<string> Scans => ["small", "loops", "xlinked", "small-sexes"];

    [Theory]
    [MemberData(nameof(Names))]
    public void IBD_matches(string name)
    {
        Study study = Import(name);
        SharingTable table = new(study, [], new EngineOptions());
        ILookup<string, PairSharing> ours = Grid.Of(study, 5, [])
            .SelectMany(grid => table.Along(grid, Work.Default))
            .Where(row => row.First != row.Second)
            .ToLookup(row => Key(row.Family, row.First, row.Second));
        ILookup<string, string[]> theirs = Table($"{name}.ibd.gz")
            .Where(row => row[1] != row[2])
            .ToLookup(row => Key(row[0], row[1], row[2]));
        Assert.Equal(theirs.Sum(pair => pair.Count()), ours.Sum(pair => pair.Count()));
        foreach (
            (string[] expected, PairSharing actual) in theirs.SelectMany(pair =>
                pair.Zip(ours[pair.Key])
            )
        )
        {
            Assert.Equal(Number(expected[3]), actual.Position);
            Assert.Equal(Number(expected[4]), actual.P0!.Value, 1e-4);
            Assert.Equal(Number(expected[5]), actual.P1!.Value, 1e-4);
            Assert.Equal(Number(expected[6]), actual.P2!.Value, 1e-4);
        }

        static string Key(string family, params string[] pair) =>
            $"{family} {string.Join(' ', pair.Order())}";
    }

    [Theory]
    [MemberData(nameof(Scans))]
    public void NPL_scores_and_LODs_match(string name)
    {
        string[][] rows = [.. Table($"{name}-nonparametric.tbl").Where(row => row[0] != "na")];
        ILookup<bool, string[]> byScore = rows.ToLookup(row =>
            row[3].Contains("[ALL]", StringComparison.Ordinal)
        );
        foreach (
            (string[] expected, ScanPoint actual) in byScore.SelectMany(score =>
                Pair(
                    name,
                    [.. score],
                    new ScanOptions
                    {
                        Statistics = [score.Key ? Statistic.NplAll : Statistic.NplPairs],
                    }
                )
            )
        )
        {
            Assert.Equal(Number(expected[4]), actual.Z, Tolerance);
            Assert.Equal(Number(expected[5]), actual.Effect!.Value, Tolerance);
            Assert.Equal(
                Math.Max(0, Number(expected[6])),
                LodScale.ToLod(actual.ChiSquare),
                Tolerance
            );
            Assert.Equal(
                Math.Max(0, Number(expected[9])),
                actual.Extra("ExponentialLod"),
                Tolerance
            );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Information_matches(string name) =>
        Assert.All(Pair(name, Table($"{name}-info.tbl"), new ScanOptions()), pair =>
            Assert.Equal(Number(pair.Expected[3]), pair.Actual.Information!.Value, 1e-4)
        );

    [Theory]
    [MemberData(nameof(Scans))]
    public void Parametric_LODs_match(string name)
    {
        ScanOptions options = new()
        {
            Statistics = [Statistic.Parametric],
            Parametric = new() { AlleleFrequency = 0.3, Penetrances = [0.05, 0.25, 0.8] },
        };
        foreach (
            (string[] expected, ScanPoint actual) in Pair(
                name,
                Table($"{name}-parametric.tbl"),
                options
            )
        )
        {
            Assert.Equal(Number(expected[4]), LodScale.ToLod(actual.ChiSquare), Tolerance);
            Assert.Equal(Number(expected[5]), actual.Extra("Alpha"), Tolerance);
            Assert.Equal(Number(expected[6]), actual.Extra("Hlod"), Tolerance);
        }
    }

    private static Study Import(string name) =>
        StudyImporter.Import(
            new ImportOptions
            {
                Path = PathOf($"{name.Split('-')[0]}.ped"),
                MapPaths = [PathOf($"{name}.map")],
            },
            Work.Default
        );

    private static (string[] Expected, ScanPoint Actual)[] Pair(
        string name,
        string[][] rows,
        ScanOptions options
    )
    {
        Study study = Import(name);
        ScanLocus[] loci =
        [
            .. new ScanPlan(study, options with { Step = 5 }, Work.Default)
                .Run(Work.Default)
                .Single()
                .Loci,
        ];
        Assert.Equal(
            rows.Select(row => (study.NumberOf((int)Number(row[0])), Number(row[2]))),
            loci.Select(locus => (locus.Chromosome, locus.Position))
        );
        return [.. rows.Zip(loci, (row, locus) => (row, locus.Point))];
    }
}

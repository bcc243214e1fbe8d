using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Simulation;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Tests;

/// <summary>
/// Small designs, and the checks of a Monte Carlo result, which allow four standard errors.
/// </summary>
internal static class Designs
{
    public static Work OneThread { get; } = Work.Default.Inner();

    /// <summary>Fully informative markers on chromosome 1.</summary>
    public static StudyDesign Of(string shape, int count, params double[] positions)
    {
        FamilyTemplate[] families = FamilyTemplate.OfShapes([(shape, count)], childrenOnly: true);
        return new StudyDesign(
            families,
            MarkerMaps.FullyInformative(positions.Select(position => (1, position)), families)
        );
    }

    /// <summary>Every child is affected, whatever their genes.</summary>
    public static StudyDesign Affected(this StudyDesign design) =>
        design with
        {
            Affection = new AffectionDesign("disease", [1, 1, 1]),
        };

    public static StudyDesign Measured(this StudyDesign design, double locusVariance = 0) =>
        design with
        {
            Traits =
            [
                new TraitDesign("trait") { LocusVariance = locusVariance, PolygenicVariance = 0.4 },
            ],
        };

    public static Study Draw(this StudyDesign design, int seed = 1) =>
        new StudySimulator(design).Simulate(seed, 0, OneThread);

    public static ScanSelection[] Scanned(this Study study, params Statistic[] statistics) =>
        [
            .. new ScanPlan(study, new ScanOptions { Statistics = statistics, Step = 0 }, OneThread)
                .Run(OneThread)
                .Select(ScanSelection.Whole),
        ];

    /// <summary>The alleles that two people have in common at a marker.</summary>
    public static int Shared(this Family family, int first, int second, int marker = 0) =>
        family.AllelesOf(first, marker).Intersect(family.AllelesOf(second, marker)).Count();

    public static ushort[] AllelesOf(this Family family, int person, int marker) =>
        family.AllelesAt(marker).Slice(2 * person, 2).ToArray();

    public static void AssertMean(double expected, IEnumerable<double> independent)
    {
        double[] values = [.. independent];
        Assert.Equal(expected, values.Mean(), 4 * Math.Sqrt(values.Variance() / values.Length));
    }

    public static void AssertChance(double expected, double observed, int trials) =>
        Assert.Equal(expected, observed, 4 * Math.Sqrt(expected * (1 - expected) / trials));

    public static void AssertFault(string errorId, Func<object> action) =>
        Assert.Equal(errorId, Assert.Throws<LinkageException>(action).ErrorId);
}

using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// The studies without linkage on which Auto is measured. One study serves all four analyses.
/// </summary>
internal static class NullDesigns
{
    public const double Alpha = 0.05;

    public static IReadOnlyList<(string Name, string Shape)> Shapes { get; } =
    [("Pairs", "Sibs2"), ("Sibships", "Sibs4"), ("Cousins", "Cousins1+1")];

    /// <summary>In the order of a plan's analyses.</summary>
    public static string[] Analyses { get; } =
    ["NplAll", "TriangleAsp", "RobustHigherMoment, normal", "RobustHigherMoment, skewed"];

    /// <summary>
    /// All but the founders have phenotypes, and are affected. Half of the families lack their
    /// founding couple.
    /// </summary>
    public static StudyDesign Of(
        IReadOnlyList<(string Shape, int Count)> shapes,
        IReadOnlyList<Marker> markers
    )
    {
        FamilyTemplate[] families =
        [
            .. FamilyTemplate
                .OfShapes(shapes, absentParents: 0.5)
                .Select(family =>
                    family with
                    {
                        Measured = [.. family.Pedigree.People.Select(person => !person.IsFounder)],
                    }
                ),
        ];
        return new StudyDesign(families, markers)
        {
            Locus = new TraitLocus { IsLinked = false },
            Affection = new AffectionDesign("disease", [1, 1, 1]),
            Traits =
            [
                new TraitDesign("normal") { PolygenicVariance = 0.4 },
                new TraitDesign("skewed")
                {
                    PolygenicVariance = 0.4,
                    Residual = ResidualDistribution.ChiSquare,
                },
            ],
        };
    }

    public static ScanOptions Options(double step) =>
        new()
        {
            Traits = ["disease", "normal", "skewed"],
            Statistics = [Statistic.NplAll, Statistic.TriangleAsp, Statistic.RobustHigherMoment],
            Step = step,
        };

    /// <summary>
    /// The analyses of a study. The affection status is the same in all, so only the traits need
    /// fitting.
    /// </summary>
    public static Analysis[] AnalysesOf(Study study, Scanner scanner, Work work)
    {
        ILookup<bool, Analysis> ofAffection = scanner.Plan.Analyses.ToLookup(analysis =>
            AnalysisCatalog.NeedsAffection(analysis.Statistic)
        );
        ScanOptions traits = new()
        {
            Traits = ["normal", "skewed"],
            Statistics = [.. ofAffection[false].Select(analysis => analysis.Statistic).Distinct()],
        };
        return
        [
            .. ofAffection[true],
            .. ofAffection.Contains(false) ? AnalysisCatalog.Prepare(study, traits, work) : [],
        ];
    }

    public static string NameOf(Analysis analysis) =>
        AnalysisCatalog.NeedsAffection(analysis.Statistic)
            ? $"{analysis.Statistic}"
            : $"{analysis.Statistic}, {analysis.Traits[0]}";
}

using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;

namespace LinkageSig.Tests;

/// <summary>Simulated studies that have X.</summary>
internal static class XDesigns
{
    public static readonly (string, int)[] EachKindOfPair =
    [
        ("Brothers2", 20),
        ("Sisters2", 20),
        ("Sibs2", 20),
    ];

    /// <summary>Fully informative markers at 0, 10 and 20 cM of each chromosome.</summary>
    public static StudyDesign Of((string Shape, int Count)[] shapes, params int[] chromosomes)
    {
        FamilyTemplate[] families = FamilyTemplate.OfShapes(shapes, childrenOnly: true);
        IEnumerable<(int, double)> places = chromosomes.SelectMany(chromosome =>
            new[] { (chromosome, 0.0), (chromosome, 10.0), (chromosome, 20.0) }
        );
        return new StudyDesign(families, MarkerMaps.FullyInformative(places, families))
        {
            Models = new Dictionary<int, ChromosomeModel> { [MarkerMaps.X] = ChromosomeModel.X },
        };
    }

    /// <summary>At the markers.</summary>
    public static Scan[] Scan(this Study study, ScanOptions options, List<string> warnings)
    {
        Work work = Designs.OneThread with { Warn = warnings.Add };
        return new ScanPlan(study, options with { Step = 0 }, work).Run(work);
    }

    /// <summary>Twice the kinship of two people, at a fully informative marker.</summary>
    public static double Matches(this Family family, int first, int second, int marker) =>
        family
            .AllelesOf(first, marker)
            .Sum(allele => family.AllelesOf(second, marker).Count(other => other == allele)) / 2.0;
}

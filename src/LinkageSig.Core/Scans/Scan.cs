using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>
/// One analysis along the genome, with the plan that can repeat it. Chromosomes follow
/// <see cref="ScanPlan.Grids"/>, without X where the analysis is not defined there.
/// </summary>
internal sealed class Scan(
    ScanPlan plan,
    Analysis analysis,
    IReadOnlyList<ChromosomeScan> chromosomes
)
{
    public ScanPlan Plan => plan;

    public Analysis Analysis => analysis;

    public IReadOnlyList<ChromosomeScan> Chromosomes => chromosomes;

    public Study Study => plan.Study;

    public IEnumerable<ScanLocus> Loci =>
        chromosomes.SelectMany(
            (chromosome, index) =>
                Enumerable
                    .Range(0, chromosome.Points.Length)
                    .Select(point => new ScanLocus(this, index, point))
        );
}

/// <summary>One position of one scan: what a scan row links to.</summary>
internal readonly record struct ScanLocus(Scan Scan, int ChromosomeIndex, int PointIndex)
{
    public int Chromosome => Scan.Chromosomes[ChromosomeIndex].Grid.Chromosome;

    public string ChromosomeName => Scan.Study.NameOf(Chromosome);

    public double Position => Scan.Chromosomes[ChromosomeIndex].Grid.Positions[PointIndex];

    public ScanPoint Point => Scan.Chromosomes[ChromosomeIndex].Points[PointIndex];
}

using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// Scans many studies of one design. They have the same people typed and measured, so one
/// multipoint engine serves all.
/// </summary>
internal sealed class Scanner
{
    private readonly StudySimulator simulator;

    public Scanner(StudyDesign design, ScanOptions options, int seed, Work work)
    {
        simulator = new StudySimulator(design);
        Seed = seed;
        Plan = new ScanPlan(Simulate(0, work), options, work);
    }

    public int Seed { get; }

    /// <summary>Of study 0.</summary>
    public ScanPlan Plan { get; }

    public Study Simulate(int number, Work work) => simulator.Simulate(Seed, number, work);

    public ChromosomeData[] Load(Study study, ScanDetail detail, Work work) =>
        [.. Plan.Grids.Select(grid => Plan.Load(grid, study.Families, detail, work))];

    public Scan Scan(Analysis analysis, ChromosomeData[] data, ScanDetail detail, Work work) =>
        new(
            Plan,
            analysis,
            Array.ConvertAll(data, chromosome => analysis.Evaluate(chromosome, detail, work))
        );

    public Scan[] Scan(IEnumerable<Analysis> analyses, Study study, Work work)
    {
        ChromosomeData[] data = Load(study, ScanDetail.Full, work);
        return [.. analyses.Select(analysis => Scan(analysis, data, ScanDetail.Full, work))];
    }
}

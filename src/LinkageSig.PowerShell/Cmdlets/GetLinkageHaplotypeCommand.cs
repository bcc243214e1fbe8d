using System.Management.Automation;
using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "LinkageHaplotype")]
[OutputType(typeof(HaplotypeRow), typeof(SharedRegionRow))]
public sealed class GetLinkageHaplotypeCommand : ParallelCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Study", "Peak")]
    public PSObject InputObject { get; set; } = null!;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ChromosomeArgument]
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Family { get; set; } = [];

    [Parameter]
    public SwitchParameter SharedRegion { get; set; }

    [Parameter]
    public ModeOfInheritance? DiseaseModel { get; set; }

    [Parameter]
    public LinkageEngine? Engine { get; set; }

    [Parameter]
    [ValidateRange(1, EngineOptions.MostBits)]
    public int? MaxBits { get; set; }

    [Parameter]
    public int? Seed { get; set; }

    private protected override void Process()
    {
        switch (InputObject.BaseObject)
        {
            case LinkageStudy study when !SharedRegion && DiseaseModel is null:
                WriteChromosomes(study.Study);
                break;
            case PeakRow row when Chromosome.Length == 0:
                WritePeak(new PeakPlace(row.Peak, DiseaseModel));
                break;
            case LinkageStudy or PeakRow:
                throw new LinkageException(
                    "ConflictingParameters",
                    "-Chromosome is for a study. -SharedRegion and -DiseaseModel are for a peak "
                        + "from Get-LinkagePeak."
                );
            default:
                throw RegionInput.Unsuitable(
                    InputObject,
                    "a study, or a peak from Get-LinkagePeak"
                );
        }
    }

    private EngineOptions EngineFrom(EngineOptions usual) =>
        new(MaxBits ?? usual.MaxBits, Engine ?? usual.Choice, Seed ?? usual.Seed);

    private void WriteChromosomes(Study study)
    {
        IReadOnlyList<Family> families = study.FamiliesNamed(Family);
        foreach (Grid grid in Grid.Of(study, 0, Chromosome))
        {
            FamilyHaplotypes[] found = Run(work =>
                HaplotypeFinder.Find(study, grid.Chromosome, families, EngineFrom(new()), work)
            );
            WriteAll(
                found.SelectMany(
                    one => one.Segments,
                    (one, segment) => new HaplotypeRow(one, segment, null)
                )
            );
        }
    }

    private void WritePeak(PeakPlace place)
    {
        PeakHaplotypes[] found = Run(work =>
            PeakHaplotypes.Find(
                place,
                place.Study.FamiliesNamed(Family),
                work,
                EngineFrom(place.Scan.Plan.Options.Engine)
            )
        );
        if (SharedRegion)
        {
            WriteAll(
                Run(work => PeakHaplotypes.Regions(place, found, work))
                    .Select(region => new SharedRegionRow(region))
            );
            return;
        }

        WriteAll(
            found.SelectMany(
                one => one.Segments,
                (one, segment) => new HaplotypeRow(one.Haplotypes, segment, one.IsShared(segment))
            )
        );
    }
}

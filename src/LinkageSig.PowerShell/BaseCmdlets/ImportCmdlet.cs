using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// The parameters of Import-LinkageStudy and Test-LinkageStudy alone. Declare a new one here,
/// and pass it on by overriding <see cref="StudyFileCmdlet.ImportOptions"/>.
/// </summary>
public abstract class ImportCmdlet : StudyFileCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string[] MapPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string[] FrequencyPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string[] MarkerPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? FrequencyField { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000)]
    public int MinimumDepth { get; set; } = new CallThresholds().Depth;

    [Parameter]
    [ValidateRange(0, 100_000)]
    public int MinimumQuality { get; set; } = new CallThresholds().Quality;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] ExcludeSample { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string[] IbdPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string? PedigreeIndexPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string[] GeneticMapPath { get; set; } = [];

    [Parameter]
    public override MapUnit MapUnit { get; set; }

    [Parameter]
    public override MapFunction MapFunction { get; set; }

    [Parameter]
    [ChromosomeArgument]
    [ValidateRange(1, Study.AnyX)]
    public override int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateRange(1, 998)]
    public override int? AutosomeCount { get; set; }

    [Parameter]
    public SwitchParameter SexAveraged { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public override double MinimumSpacing { get; set; }

    [Parameter]
    public SwitchParameter AllMarkers { get; set; }

    [Parameter]
    [ValidateRange(0.0, 0.25)]
    public double? ErrorRate { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override string[] Covariate { get; set; } = [];

    internal override ImportOptions ImportOptions() =>
        base.ImportOptions() with
        {
            SexAveraged = SexAveraged,
            AllMarkers = AllMarkers,
            ErrorRate = ErrorRate,
            FrequencyField = FrequencyField,
            Thresholds = new CallThresholds(MinimumDepth, MinimumQuality),
            ExcludedSamples = ExcludeSample,
        };
}

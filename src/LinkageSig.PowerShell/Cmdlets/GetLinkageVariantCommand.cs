using System.Management.Automation;
using LinkageSig.Regions;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "LinkageVariant")]
[OutputType(typeof(VariantRow))]
public sealed class GetLinkageVariantCommand : ParallelCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Peak")]
    public PSObject InputObject { get; set; } = null!;

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double? MaximumFrequency { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? FrequencyField { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] InfoField { get; set; } = [];

    [Parameter]
    public ModeOfInheritance? DiseaseModel { get; set; }

    private protected override void Process()
    {
        Interval interval = RegionInput.IntervalOf(InputObject, DiseaseModel);
        VariantSearch search = new()
        {
            Paths = this.InputFiles(Path),
            FrequencyField = FrequencyField,
            MaximumFrequency = MaximumFrequency,
            InfoFields = InfoField,
        };
        foreach (Candidate candidate in Run(work => search.In(interval, work)))
        {
            PSObject row = new(new VariantRow(interval, candidate));
            foreach (string field in InfoField.Distinct(StringComparer.OrdinalIgnoreCase))
            {
                string name = row.Properties[field] is null ? field : $"Info{field}";
                row.Properties.Add(
                    new PSNoteProperty(name, InfoColumn.Of(candidate.Variant, field))
                );
            }

            WriteObject(row);
        }
    }
}

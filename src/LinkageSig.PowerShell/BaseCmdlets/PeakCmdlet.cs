using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>What the cmdlets that judge a scan's peaks share.</summary>
public abstract class PeakCmdlet : GenomewideCmdlet
{
    [Parameter]
    public double Alpha { get; set; } = 0.05;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[] NullDistribution { get; set; } = [];

    private protected sealed override IReadOnlyList<InputRow> GivenNullRows =>
        [
            .. NullDistribution.Select((row, index) => new InputRow(row, index + 1)),
            .. base.GivenNullRows,
        ];

    private protected override void Begin()
    {
        CheckAlpha(Alpha);
        if (NullDistribution.Any(row => !NullRows.IsNullRow(new InputRow(row, 0))))
        {
            throw new LinkageException(
                "NotNullRows",
                "-NullDistribution takes the rows of Get-GenomewideNull, as in: -NullDistribution (Import-Csv null.csv)"
            );
        }
    }

    /// <summary>The observed statistics, of which there must be some.</summary>
    private protected static List<Curve> Curves(NullRequest request, Work work) =>
        Curve.Of(request, work) is { Count: > 0 } curves
            ? curves
            : throw new LinkageException(
                "NoScanRows",
                "There are no scan rows. Pipe a scan, as in: $study | Invoke-LinkageScan | Get-LinkagePeak"
            );
}

using System.Management.Automation;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "FamilyScore")]
[OutputType(typeof(ScoreRow))]
public sealed class GetFamilyScoreCommand : LinkageCmdlet
{
    private readonly List<ScanLocus> loci = [];
    private bool metOtherRow;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    private protected override void Process()
    {
        foreach (PSObject item in InputObject)
        {
            if (LocusOf(item) is ScanLocus locus)
            {
                loci.Add(locus);
            }
            else if (!metOtherRow)
            {
                metOtherRow = true;
                WriteFault(
                    new LinkageException(
                        "NotLinked",
                        "Rows with no link to a scan, such as those read from a file, hold "
                            + "no family scores. Pipe the rows of Invoke-LinkageScan."
                    ),
                    item
                );
            }
        }
    }

    private protected override void End()
    {
        ScanSelection[] selections = ScanSelection.Of(loci);
        SelectionCheck.WarnIfNamesRepeat(selections, new Work { Warn = WriteWarning });
        AnalysisScores[] all = Array.ConvertAll(selections, AnalysisScores.Of);
        foreach ((ScanSelection selection, AnalysisScores scores) in selections.Zip(all))
        {
            if (selection.Scan.Analysis.MultiplierObjection is string objection)
            {
                WriteWarning(
                    $"These scores show each family's part in {scores.Name}, but do not "
                        + $"suit the multiplier method: {objection}."
                );
            }

            foreach (ScoreRecord record in ScoreRecord.Of(scores))
            {
                WriteObject(new ScoreRow(record));
            }
        }
    }

    private static ScanLocus? LocusOf(PSObject item) =>
        item.BaseObject switch
        {
            ScanRow row => row.Locus,
            PeakRow peak => peak.Locus,
            _ => null,
        };
}

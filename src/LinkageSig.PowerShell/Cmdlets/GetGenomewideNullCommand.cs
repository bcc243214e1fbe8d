using System.Management.Automation;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "GenomewideNull")]
[OutputType(typeof(NullRow))]
public sealed class GetGenomewideNullCommand : SimulatingCmdlet
{
    private readonly List<ScanLocus> loci = [];
    private bool metOtherRow;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public NullMethod Method { get; set; }

    [Parameter]
    [ValidateSet(ScaleNames.Lod, ScaleNames.NplScore)]
    public string? Scale { get; set; }

    [Parameter]
    public int Shard { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, NullRequest.MaxReplicates)]
    public int ShardCount { get; set; } = 1;

    private protected override void Begin()
    {
        if (IsBound(nameof(Shard)) != IsBound(nameof(ShardCount)))
        {
            throw new LinkageException(
                "InvalidShard",
                "-Shard and -ShardCount go together, as in: -Shard 3 -ShardCount 20."
            );
        }
    }

    private protected override void Process()
    {
        loci.AddRange(
            InputObject.Select(item => item.BaseObject).OfType<ScanRow>().Select(row => row.Locus)
        );
        metOtherRow |= InputObject.Any(item => item.BaseObject is not ScanRow);
    }

    private protected override void End()
    {
        if (metOtherRow || loci.Count == 0)
        {
            throw new LinkageException(
                "NoLinkedScan",
                "A null distribution is drawn for the rows of Invoke-LinkageScan, and rows "
                    + "read from a file have lost their link to the scan. "
                    + "Pipe the scan itself, as in: Import-LinkageStudy study.ped | "
                    + "Invoke-LinkageScan | Get-GenomewideNull"
            );
        }

        // Shards that run apart must agree on a seed, so without one they take it from the scan.
        int? seed = IsBound(nameof(Seed)) || ShardCount == 1 ? Seed : null;
        NullRequest request = new()
        {
            Method = Method,
            Scale = Scale is null ? null : ScaleNames.Parse(Scale),
            Replicates = Replicates,
        };
        NullShard shard = Run(work =>
        {
            ScanSelection[] scans = ScanSelection.Of(loci);
            request = request with { Scans = scans, Seed = seed ?? NullShard.SeedOf(scans) };
            SelectionCheck.WarnIfPartial(request, work);
            return NullShard.Draw(request, Shard, ShardCount, work);
        });
        for (int i = 0; i < shard.Maxima.Length; i++)
        {
            WriteObject(new NullRow(shard.Run, shard.Run.Before(Shard) + i + 1, shard.Maxima[i]));
        }
    }
}

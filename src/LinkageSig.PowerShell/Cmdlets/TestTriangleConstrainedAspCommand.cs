using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Commands;

[Cmdlet(VerbsDiagnostic.Test, "TriangleConstrainedAsp", DefaultParameterSetName = Counts)]
[OutputType(typeof(TriangleTestRow))]
public sealed class TestTriangleConstrainedAspCommand : LinkageCmdlet
{
    private const string Counts = nameof(Counts);
    private const string Rows = nameof(Rows);
    private const string NotForX =
        "sibs share otherwise on X than this test assumes. Scan its genotypes with "
        + "Invoke-LinkageScan -Statistic TriangleAsp";

    private readonly RowByRow rows;
    private readonly CountRows table = new();
    private bool mayHoldX;

    public TestTriangleConstrainedAspCommand() =>
        rows = new RowByRow(this, CountRows.Fits, "counts, such as Marker,N0,N1,N2");

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = Counts)]
    public double N0 { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = Counts)]
    public double N1 { get; set; }

    [Parameter(Mandatory = true, Position = 2, ParameterSetName = Counts)]
    public double N2 { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = Rows)]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    [ValidateRange(1, 1_000_000_000)]
    public int? PairCount { get; set; }

    [Parameter]
    public SwitchParameter Exact { get; set; }

    private protected override void Process()
    {
        if (ParameterSetName == Rows)
        {
            Array.ForEach(InputObject, item => rows.Answer(item, Test));
            return;
        }

        SharingCounts counts = Checked(new(N0, N1, N2), null, cause =>
            new("InvalidCounts", $"{cause}.")
        );
        WriteObject(new TriangleTestRow(counts, ExactPValue(counts)));
    }

    private protected override void End()
    {
        rows.Skipped.Report(WriteWarning);
        if (mayHoldX)
        {
            WriteWarning($"Chromosome 23 was tested as an autosome. If it is X, {NotForX}.");
        }
    }

    private object? Test(InputRow row)
    {
        SharingCounts read = CountRows.Read(row);
        if (table.IsTotal(row, read))
        {
            rows.Skipped.AddTotal(row.Texts.First(text => text.Length > 0));
            return null;
        }

        int? chromosome = row.Chromosome();
        mayHoldX |= chromosome == ChromosomeNames.HumanAutosomes + 1;
        SharingCounts counts =
            chromosome == Study.AnyX
                ? throw row.Fault(NotForX)
                : Checked(read, CountRows.Pairs(row), row.Fault);
        TriangleTestRow test = new(counts, ExactPValue(counts))
        {
            Marker = row.Text("Marker"),
            Chromosome = chromosome,
            Position = row.OptionalPosition(),
        };
        return ExtraColumns.PassOn(
            test,
            row,
            ["Marker", "Chromosome", "Position", .. CountRows.Columns]
        );
    }

    private SharingCounts Checked(
        SharingCounts read,
        double? ownPairs,
        Func<string, LinkageException> fault
    )
    {
        SharingCounts counts = ProportionsArgument.ToCounts(
            read,
            ownPairs,
            PairCount,
            Exact,
            fault
        );
        return Exact && ExactTriangleTest.Fault(counts) is string cause
            ? throw fault(cause)
            : counts;
    }

    private double? ExactPValue(SharingCounts counts) =>
        Exact ? Run(_ => ExactTriangleTest.PValue(counts)) : null;
}

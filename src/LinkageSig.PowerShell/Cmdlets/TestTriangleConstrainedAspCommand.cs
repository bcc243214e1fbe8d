using System.Management.Automation;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Commands;

[Cmdlet(VerbsDiagnostic.Test, "TriangleConstrainedAsp", DefaultParameterSetName = Counts)]
[OutputType(typeof(TriangleTestRow))]
public sealed class TestTriangleConstrainedAspCommand : LinkageCmdlet
{
    private const string Counts = nameof(Counts);
    private const string Rows = nameof(Rows);

    private long rowNumber;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = Counts)]
    public double N0 { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = Counts)]
    public double N1 { get; set; }

    [Parameter(Mandatory = true, Position = 2, ParameterSetName = Counts)]
    public double N2 { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = Rows)]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public SwitchParameter Exact { get; set; }

    private protected override void Process()
    {
        if (ParameterSetName == Counts)
        {
            SharingCounts counts = new(N0, N1, N2);
            WriteObject(
                FaultIn(counts) is { } cause
                    ? throw new LinkageException("InvalidCounts", $"{cause}.")
                    : new TriangleTestRow(counts, ExactPValue(counts))
            );
            return;
        }

        foreach (PSObject input in InputObject.SelectMany(RowsOf))
        {
            try
            {
                WriteObject(Test(new InputRow(input, ++rowNumber)));
            }
            catch (LinkageException fault)
            {
                WriteFault(fault, input);
            }
        }
    }

    private List<PSObject> RowsOf(PSObject input) =>
        input.BaseObject is not FileInfo file
            ? [input]
            : Run(work =>
            {
                List<PSObject> rows = [];
                FileRow.ReadAll(
                    file.FullName,
                    [nameof(N0), nameof(N1), nameof(N2)],
                    "counts, such as Marker,N0,N1,N2",
                    rows.Add,
                    work
                );
                return rows;
            });

    private TriangleTestRow Test(InputRow row)
    {
        SharingCounts counts = new(
            row.Count(nameof(N0)),
            row.Count(nameof(N1)),
            row.Count(nameof(N2))
        );
        return FaultIn(counts) is { } cause
            ? throw row.Fault(cause)
            : new TriangleTestRow(counts, ExactPValue(counts))
            {
                Marker = row.Text("Marker"),
                Chromosome = row.Chromosome(),
                Position = row.OptionalNumber("Position"),
            };
    }

    private string? FaultIn(SharingCounts counts) =>
        counts.Fault() ?? (Exact ? ExactTriangleTest.Fault(counts) : null);

    private double? ExactPValue(SharingCounts counts) =>
        Exact ? Run(_ => ExactTriangleTest.PValue(counts)) : null;
}

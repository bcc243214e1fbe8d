using System.Management.Automation;
using System.Xml.Linq;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;
using LinkageSig.Reports;
using LinkageSig.Reports.Plots;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsData.Export, "LinkagePlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLinkagePlotCommand : ExportScanCmdlet
{
    private readonly List<Peak> peaks = [];
    private OutputFile file = null!;

    [Parameter]
    public PlotKind Kind { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ChromosomeArgument]
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Family { get; set; } = [];

    [Parameter]
    public SwitchParameter NoThreshold { get; set; }

    [Parameter]
    [ValidateRange(400, 10_000)]
    public int Width { get; set; } = Figure.DefaultWidth;

    [Parameter]
    [ValidateRange(250, 10_000)]
    public int Height { get; set; } = Figure.DefaultHeight;

    private protected override void Begin()
    {
        AlphaArgument.Check(Alpha);
        Query.UseNullRows(NullDistribution);
        file = new OutputFile(this, Path, NoClobber, ".svg");
        if (Kind == PlotKind.Null && (NoThreshold || Chromosome.Length > 0))
        {
            throw new LinkageException(
                "ConflictingParameters",
                "-Kind Null shows the null distribution of all the rows, so it takes neither "
                    + "-NoThreshold nor -Chromosome."
            );
        }

        if (Kind != PlotKind.Haplotypes && Family.Length > 0)
        {
            throw new LinkageException("ConflictingParameters", "-Family needs -Kind Haplotypes.");
        }
    }

    private protected override void Process()
    {
        if (Kind == PlotKind.Haplotypes && InputObject is [{ BaseObject: PeakRow }, ..])
        {
            peaks.AddRange(
                InputObject.Select(row => row?.BaseObject).OfType<PeakRow>().Select(row => row.Peak)
            );
        }
        else
        {
            base.Process();
        }
    }

    private protected override void End() =>
        file.Write(() => $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{Compose()}\n", PassThru);

    private XElement Compose()
    {
        if (peaks.Count > 0)
        {
            Curve[] shown = ScanPlot.Select([.. peaks.Select(peak => peak.Curve)], Chromosome);
            return Run(work => Haplotypes(peaks.First(peak => shown.Contains(peak.Curve)), work));
        }

        NullRequest request = Query.Request() with { Alpha = Alpha };
        return Run(work => Compose(request, GenomewideQuery.Curves(request, work), work));
    }

    private XElement Haplotypes(Peak peak, Work work)
    {
        PeakPlace place = new(peak);
        IReadOnlyList<Family> families =
            Family.Length > 0
                ? place.Study.FamiliesNamed(Family)
                : HaplotypePlot.FamiliesBehind(place);
        return HaplotypePlot.Draw(place, families, Title, Width, "haplotypes", work);
    }

    private XElement Compose(NullRequest request, List<Curve> curves, Work work)
    {
        Curve[] shown = ScanPlot.Select(curves, Chromosome);
        if (Kind == PlotKind.Haplotypes)
        {
            return Haplotypes(Peaks.Highest(shown), work);
        }

        Assessment? assessment = NoThreshold ? null : Assess(request, curves, work);
        Figure figure =
            Kind == PlotKind.Null
                ? NullPlot.Draw(assessment!, Title, work)
                : ScanPlot.Draw(shown, assessment, Kind, Title);
        return figure.ToSvg(Width, Height);
    }

    /// <summary>Null for rows that say too little for any method, but can be drawn.</summary>
    private Assessment? Assess(NullRequest request, List<Curve> curves, Work work)
    {
        try
        {
            return Assessment.Of(curves, Query.Distribution(request, work), Alpha, work);
        }
        catch (LinkageException fault)
            when (request.DetachedRows.Count > 0
                && Method == NullMethod.Auto
                && Kind != PlotKind.Null
                && !Query.HasNullRows
            )
        {
            work.Warn($"The plot has no thresholds or peaks. {fault.Message}");
            return null;
        }
    }
}

using System.Management.Automation;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "NplDistribution", DefaultParameterSetName = PathSet)]
[OutputType(typeof(NplDistributionRow))]
public sealed class GetNplDistributionCommand : PedigreeScoreCmdlet
{
    private readonly StudyInput input = new();

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Z { get; set; } = [1, 2, 3, 4, 5, 6];

    [Parameter]
    [ValidateRange(1e-5, 0.1)]
    public double BinWidth { get; set; } = NplDistribution.DefaultBinWidth;

    private protected override void Begin()
    {
        if (!Z.All(double.IsFinite))
        {
            throw new LinkageException("InvalidLevel", "-Z takes finite numbers.");
        }
    }

    private protected override void Process() =>
        PedigreeScoreQuery.Answer(this, input.Next(this), Describe);

    private protected override void End() =>
        PedigreeScoreQuery.Answer(this, input.Rest(this), Describe);

    private object[] Describe(PedigreeScoreQuery query, Work work)
    {
        NplFamilies families = query.Families(LawOptions, work);
        NplDistribution distribution = new(families, BinWidth, work);
        double median = distribution.Median;
        return
        [
            .. Z.Select(z => new NplDistributionRow(z, distribution.Tail(z), median, families)),
        ];
    }
}

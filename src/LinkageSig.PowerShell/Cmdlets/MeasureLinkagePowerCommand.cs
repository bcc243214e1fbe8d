using System.Management.Automation;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "LinkagePower")]
[OutputType(typeof(PowerRow))]
public sealed class MeasureLinkagePowerCommand : DesignCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public Statistic[] Statistic { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet(
        nameof(NullMethod.Auto),
        PowerRow.Pointwise,
        nameof(NullMethod.Multiplier),
        nameof(NullMethod.GeneDrop),
        nameof(NullMethod.FixedFounders),
        nameof(NullMethod.Residuals),
        nameof(NullMethod.Permutation),
        nameof(NullMethod.Bootstrap),
        nameof(NullMethod.Dense),
        nameof(NullMethod.Sparse),
        nameof(NullMethod.Adjusted),
        nameof(NullMethod.FullInformation),
        nameof(NullMethod.ChiSquareMixture)
    )]
    public string[] Method { get; set; } = [nameof(NullMethod.Auto)];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [0.05];

    [Parameter]
    [ValidateRange(1, NullRequest.MaxReplicates)]
    public int? NullReplicates { get; set; }

    [Parameter]
    [ValidateSet(ScaleNames.Lod, ScaleNames.NplScore)]
    public string? Scale { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double Step { get; set; } = 1;

    [Parameter]
    public SwitchParameter Joint { get; set; }

    [Parameter]
    public KongCoxModel Model { get; set; }

    [Parameter]
    public SwitchParameter Heterogeneity { get; set; }

    [Parameter]
    public SwitchParameter Dominance { get; set; }

    [Parameter]
    public TraitTransform Transform { get; set; }

    [Parameter]
    public SwitchParameter SharedEnvironment { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Covariate { get; set; } = [];

    private protected override void Begin() => Array.ForEach(Alpha, AlphaLevel.Check);

    private protected override void Process()
    {
        StudyDesign design = new DesignArguments(this).Design();
        PowerOptions options = new()
        {
            Scan = new ScanOptions
            {
                Statistics = Statistic,
                Step = Step,
                Joint = Joint,
                Npl = new() { Model = Model },
                Parametric = new() { Heterogeneity = Heterogeneity },
                Quantitative = new()
                {
                    Dominance = Dominance,
                    Transform = Transform,
                    SharedEnvironment = SharedEnvironment,
                    Covariates = Covariate,
                },
            },
            Methods = [.. Method.Select(ParseMethod).Distinct()],
            Alphas = [.. Alpha.Distinct()],
            Scale = Scale is null ? null : ScaleNames.Parse(Scale),
            MultiplierReplicates = NullReplicates,
            ResamplingReplicates = NullReplicates,
        };
        int studies = Replicates ?? PowerStudy.DefaultStudies;
        IEnumerable<RejectionRate> rates = Run(work =>
            PowerStudy.Measure(design, options, Seed, studies, work)
        );
        WriteAll(rates.Select(rate => new PowerRow(rate, studies, Seed)));
    }

    /// <summary>Null for Pointwise, which is no genome-wide method.</summary>
    private static NullMethod? ParseMethod(string name) =>
        Enum.TryParse(name, ignoreCase: true, out NullMethod method) ? method : null;
}

using System.Globalization;
using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "MultivariateLrtNull", DefaultParameterSetName = nameof(Study))]
[OutputType(
    typeof(MultivariateCriticalValue),
    typeof(MultivariatePValue),
    typeof(MultivariateDraw)
)]
public sealed class GetMultivariateLrtNullCommand : SimulatingCmdlet
{
    private const int DefaultReplicates = 100_000;
    private const int DefaultRawReplicates = 10_000;

    private readonly RowByRow rows;

    // For rows that give their own TraitCount.
    private readonly Dictionary<int, MultivariateQuery> paperModels = [];
    private MultivariateQuery? model;

    public GetMultivariateLrtNullCommand() =>
        rows = new RowByRow(
            this,
            header => header.Has("ChiSquare") || header.Has("Lod"),
            "statistics, such as Marker,LOD,TraitCount"
        );

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(TraitCount))]
    [ValidateRange(1, RankOneCone.MaxOrder)]
    public int TraitCount { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Polygenic))]
    public object Polygenic { get; set; } = null!;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Polygenic))]
    public object Environmental { get; set; } = null!;

    [Parameter(ParameterSetName = nameof(Study))]
    [ValidateNotNull]
    [RequireStudy]
    public LinkageStudy? Study { get; set; }

    [Parameter(ParameterSetName = nameof(Study))]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Trait { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Study))]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Covariate { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Study))]
    public TraitTransform Transform { get; set; }

    [Parameter(ParameterSetName = nameof(Study))]
    [ValidateNotNullOrEmpty]
    [ChromosomeArgument]
    public int[] Chromosome { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Study))]
    [ValidateRange(0.0, 1000.0)]
    public double Step { get; set; } = 10;

    [Parameter(ParameterSetName = nameof(Study))]
    [ValidateRange(1, 28)]
    public int MaxBits { get; set; } = ScanOptions.DefaultMaxBits;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [0.05, 0.01];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] ChiSquare { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Lod { get; set; } = [];

    [Parameter]
    public SwitchParameter Raw { get; set; }

    // One untyped parameter, because PowerShell's own conversion would read a blank cell as 0 and
    // "5,3" as 53.
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    private double[] Statistics => [.. ChiSquare, .. Lod.Select(LodScale.ToChiSquare)];

    private int Questions =>
        new[] { IsBound(nameof(Alpha)), ChiSquare.Length > 0, Lod.Length > 0, Raw.IsPresent }.Count(
            asked => asked
        );

    private protected override void Begin()
    {
        if (Questions > 1)
        {
            throw new LinkageException(
                "ConflictingQuestions",
                "Give one of -Alpha, -ChiSquare, -Lod and -Raw."
            );
        }

        if (!Array.TrueForAll(Alpha, alpha => alpha is >= 1e-100 and < 1))
        {
            throw new LinkageException(
                "BadAlpha",
                "-Alpha must be below 1 and at least 1e-100, as in -Alpha 0.05."
            );
        }

        Array.ForEach([.. ChiSquare, .. Lod], value => RefuseIfInvalid(value, ""));
        model = ParameterSetName switch
        {
            nameof(Polygenic) => Ask(MetricOfMatrices()),
            nameof(TraitCount) => Ask(SibPairModel.OfPaper(TraitCount)),
            _ => Study is null ? null : Ask(MetricOf(Study)),
        };
    }

    private protected override void Process()
    {
        switch (InputObject?.BaseObject)
        {
            case null when MyInvocation.ExpectingInput:
                break;
            case null:
                Answer();
                break;
            case LinkageStudy piped when ParameterSetName == nameof(Study) && Study is null:
                model = Ask(MetricOf(piped));
                Answer();
                break;
            case LinkageStudy:
                throw new LinkageException(
                    "ConflictingModels",
                    "A study was piped in, so leave out -TraitCount, -Polygenic, "
                        + "-Environmental and -Study."
                );
            case not null when Questions > 0:
                throw new LinkageException(
                    "ConflictingQuestions",
                    "Piped statistics get p-values, so leave out -Alpha, -ChiSquare, -Lod and -Raw."
                );
            case string or ValueType:
                WriteObject(Test(rows.RowOf(nameof(ChiSquare), InputObject.BaseObject)));
                break;
            default:
                RefuseOtherScans(InputObject.BaseObject as ScanRow);
                rows.Answer(InputObject, Test);
                break;
        }
    }

    private protected override void End() => rows.Skipped.Report(WriteWarning);

    private static void RefuseIfInvalid(double value, string place)
    {
        if (!(value >= 0 && double.IsFinite(value)))
        {
            throw new LinkageException(
                "BadChiSquare",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{place}A likelihood-ratio statistic is a finite number of 0 or more, "
                        + $"and {value} is not."
                )
            );
        }
    }

    private MultivariateQuery Ask(RankOneMetric metric) =>
        new(this, metric, Replicates ?? (Raw ? DefaultRawReplicates : DefaultReplicates));

    private MultivariateQuery RequireModel() =>
        model
        ?? throw new LinkageException(
            "NoModel",
            "Say which traits are tested: give -TraitCount or a column of that name, or -Polygenic "
                + "and -Environmental, or a study. For example: "
                + "Get-MultivariateLrtNull -TraitCount 2"
        );

    private RankOneMetric MetricOfMatrices()
    {
        MatrixArgument polygenic = MatrixArgument.Read(this, Polygenic, "-Polygenic");
        MatrixArgument environmental = MatrixArgument.Read(this, Environmental, "-Environmental");
        return SibPairModel.Of(polygenic.Rows, environmental.InOrderOf(polygenic, WriteWarning));
    }

    private RankOneMetric MetricOf(LinkageStudy study) =>
        Run(work =>
            JointAnalysis.MetricOf(
                study.Study,
                new ScanOptions
                {
                    Traits = Trait,
                    Chromosomes = Chromosome,
                    Step = Step,
                    MaxBits = MaxBits,
                    Quantitative = new() { Covariates = Covariate, Transform = Transform },
                },
                work
            )
        );

    private void RefuseOtherScans(ScanRow? row)
    {
        if (row is null)
        {
            return;
        }

        int traits = RequireModel().TraitCount;
        if (
            row.Statistic != Statistic.VarianceComponents
            || row.Locus.Scan.Analysis.Traits.Count != traits
        )
        {
            throw new LinkageException(
                "TraitMismatch",
                $"'{row.Analysis}' is not a variance-components scan of "
                    + $"{Phrases.Count(traits, "trait")}, so this null is not its own."
            );
        }
    }

    private void Answer()
    {
        MultivariateQuery query = RequireModel();
        WriteAll(
            Raw ? query.Draws()
            : Statistics.Length > 0 ? Statistics.Select(statistic => query.PValue(statistic))
            : Alpha.Select(query.CriticalValue)
        );
    }

    private object Test(InputRow row)
    {
        // Either may stand in for the other in a row where it is empty.
        bool isLod = row.Has("Lod") && row.OptionalNumber("ChiSquare") is null;
        double value = row.OptionalNumber(isLod ? "Lod" : "ChiSquare")
            ?? throw row.Lacks(isLod ? "Lod" : "ChiSquare", "ChiSquare or LOD");
        RefuseIfInvalid(value, $"{row.Where}: ");
        MultivariatePValue result = ModelOf(row)
            .PValue(isLod ? LodScale.ToChiSquare(value) : value, row);
        return ExtraColumns.PassOn(
            result,
            row,
            "Marker",
            "Chromosome",
            "Position",
            "ChiSquare",
            "Lod",
            "TraitCount"
        );
    }

    private MultivariateQuery ModelOf(InputRow row)
    {
        // Beside a model, a column named Traits may just list them.
        bool isNumber = Cells.IsNumber(row.Text("TraitCount") ?? "");
        if (!row.Has("TraitCount") || (model is not null && !isNumber))
        {
            return RequireModel();
        }

        int traits = row.Whole("TraitCount", 1, RankOneCone.MaxOrder);
        if (model is not null)
        {
            return traits == model.TraitCount
                ? model
                : throw row.Unusable("TraitCount", $"but the model has {model.TraitCount}");
        }

        return paperModels.TryGetValue(traits, out MultivariateQuery? known)
            ? known
            : paperModels[traits] = Ask(SibPairModel.OfPaper(traits));
    }
}

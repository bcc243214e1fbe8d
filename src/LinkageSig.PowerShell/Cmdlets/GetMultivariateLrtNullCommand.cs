using System.Collections;
using System.Globalization;
using System.Management.Automation;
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
    private const int DefaultReplicates = 100_000,
        DefaultRawReplicates = 10_000,
        RawChunk = 10_000;

    private RankOneMetric? metric;
    private RankOneNull? law;
    private long inputs;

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
    public SwitchParameter Raw { get; set; }

    // One untyped parameter, because PowerShell's own conversion would read a blank cell as 0 and
    // "5,3" as 53.
    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    private int Draws => Replicates ?? (Raw ? DefaultRawReplicates : DefaultReplicates);

    private RankOneNull Law =>
        law ??= Run(work => RankOneNull.Simulate(metric!, Draws, Seed, work));

    private protected override void Begin()
    {
        if ((IsBound(nameof(Alpha)) ? 1 : 0) + (ChiSquare.Length > 0 ? 1 : 0) + (Raw ? 1 : 0) > 1)
        {
            throw new LinkageException(
                "ConflictingQuestions",
                "Give one of -Alpha, -ChiSquare and -Raw."
            );
        }

        if (!Array.TrueForAll(Alpha, alpha => alpha is >= 1e-100 and < 1))
        {
            throw new LinkageException(
                "BadAlpha",
                "-Alpha must be below 1 and at least 1e-100, as in -Alpha 0.05."
            );
        }

        Array.ForEach(ChiSquare, RefuseIfInvalid);
        if (ParameterSetName == nameof(Polygenic))
        {
            double[][] polygenic = MatrixArgument.Rows(Polygenic, "-Polygenic"),
                environmental = MatrixArgument.Rows(Environmental, "-Environmental");
            metric = SibPairModel.Of(polygenic, environmental);
        }
        else
        {
            metric =
                ParameterSetName == nameof(TraitCount) ? SibPairModel.OfPaper(TraitCount)
                : Study is null ? null
                : MetricOf(Study);
        }
    }

    private protected override void Process()
    {
        if (InputObject?.BaseObject is LinkageStudy piped)
        {
            (metric, law) =
                ParameterSetName == nameof(Study) && Study is null
                    ? (MetricOf(piped), (RankOneNull?)null)
                    : throw new LinkageException(
                        "ConflictingModels",
                        "A study was piped in, so leave out -TraitCount, -Polygenic, "
                            + "-Environmental and -Study."
                    );
            Answer();
        }
        else if (InputObject is not null)
        {
            AnswerPiped(InputObject);
        }
        else if (!MyInvocation.ExpectingInput)
        {
            Answer();
        }
    }

    private static void RefuseIfInvalid(double chiSquare)
    {
        if (!(chiSquare >= 0 && double.IsFinite(chiSquare)))
        {
            throw new LinkageException(
                "BadChiSquare",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A likelihood-ratio statistic is a finite number of 0 or more, "
                        + $"and {chiSquare} is not."
                )
            );
        }
    }

    private RankOneMetric RequireModel() =>
        metric
        ?? throw new LinkageException(
            "NoModel",
            "Say which traits are tested: give -TraitCount, or -Polygenic and "
                + "-Environmental, or a study. For example: Get-MultivariateLrtNull -TraitCount 2"
        );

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

    private void AnswerPiped(PSObject input)
    {
        int traits = RequireModel().Order;
        if (Raw || IsBound(nameof(Alpha)) || ChiSquare.Length > 0)
        {
            throw new LinkageException(
                "ConflictingQuestions",
                "Piped statistics get p-values, so leave out -Alpha, -ChiSquare and -Raw."
            );
        }

        if (
            input.BaseObject is ScanRow row
            && (
                row.Statistic != Statistic.VarianceComponents
                || row.Locus.Scan.Analysis.Traits.Count != traits
            )
        )
        {
            throw new LinkageException(
                "TraitMismatch",
                $"'{row.Analysis}' is not a variance-components scan of "
                    + $"{Phrases.Count(traits, "trait")}, so this null is not its own."
            );
        }

        PSObject cells = input.BaseObject is string or ValueType
            ? new PSObject(new Hashtable { [nameof(ChiSquare)] = input.BaseObject })
            : input;
        double chiSquare = new InputRow(cells, ++inputs).Number(nameof(ChiSquare));
        RefuseIfInvalid(chiSquare);
        WritePValue(chiSquare);
    }

    private void Answer()
    {
        RequireModel();
        if (Raw)
        {
            WriteDraws();
        }
        else if (ChiSquare.Length > 0)
        {
            Array.ForEach(ChiSquare, WritePValue);
        }
        else
        {
            Array.ForEach(Alpha, WriteCriticalValue);
        }
    }

    private void WriteDraws()
    {
        for (int first = 0; first < Draws; first += RawChunk)
        {
            int count = Math.Min(RawChunk, Draws - first);
            RankOneDraw[] draws = Run(work => RankOneNull.Draws(metric!, first, count, Seed, work));
            foreach ((int i, RankOneDraw draw) in draws.Index())
            {
                WriteObject(
                    new MultivariateDraw
                    {
                        TraitCount = metric!.Order,
                        Draw = first + i + 1,
                        ChiSquare = draw.Statistic,
                        Seed = Seed,
                    }
                );
            }
        }
    }

    private void WriteCriticalValue(double alpha)
    {
        Estimate level = Law.CriticalValue(alpha);
        WarnIfImprecise(Law.PValue(level.Value));
        WriteObject(
            new MultivariateCriticalValue
            {
                TraitCount = metric!.Order,
                Alpha = alpha,
                CriticalValue = level.Value,
                StandardError = level.StandardError,
                BinomialCriticalValue = BinomialMixture.CriticalValue(alpha, metric.Order),
                ZeroProbability = Law.ZeroProbability.Value,
                ZeroProbabilityStandardError = Law.ZeroProbability.StandardError,
                Replicates = Draws,
                Seed = Seed,
            }
        );
    }

    private void WritePValue(double chiSquare)
    {
        Estimate p = Law.PValue(chiSquare);
        WarnIfImprecise(p);
        WriteObject(
            new MultivariatePValue
            {
                TraitCount = metric!.Order,
                ChiSquare = chiSquare,
                PValue = p.Value,
                StandardError = p.StandardError,
                BinomialPValue = BinomialMixture.PValue(chiSquare, metric.Order),
                ZeroProbability = Law.ZeroProbability.Value,
                ZeroProbabilityStandardError = Law.ZeroProbability.StandardError,
                Replicates = Draws,
                Seed = Seed,
            }
        );
    }

    private void WarnIfImprecise(Estimate p)
    {
        if (p.StandardError > 0.2 * p.Value)
        {
            WriteWarning(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A tail of {p.Value:G2} rests on very few draws, "
                        + $"and may be far too small. Give more -Replicates."
                )
            );
        }
    }
}

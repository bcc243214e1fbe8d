using System.Collections.Concurrent;
using System.Management.Automation;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>What the cmdlets that need a genome-wide null distribution share. They gather all their input, then answer once.</summary>
public abstract partial class GenomewideCmdlet : SimulatingCmdlet
{
    private const int MostRowErrors = 20;
    private const double SmallestAlpha = 1e-250;

    private readonly GenomewideInput input = new();
    private readonly HashSet<string> causes = [];
    private readonly ConcurrentQueue<string> warnings = new();
    private long rejected;

    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject?[]? InputObject { get; set; }

    [Parameter]
    public NullMethod Method { get; set; }

    [Parameter]
    public Alternative Alternative { get; set; }

    [Parameter]
    [ValidateSet(ScaleNames.Lod, ScaleNames.NplScore)]
    public string? Scale { get; set; }

    private protected IEnumerable<string> Warnings => warnings;

    private protected virtual IReadOnlyList<InputRow> GivenNullRows => input.NullRows;

    private protected static void CheckAlpha(double alpha)
    {
        if (alpha is not (>= SmallestAlpha and < 1))
        {
            throw new LinkageException(
                "InvalidAlpha",
                FormattableString.Invariant(
                    $"-Alpha is {alpha}, but it must be above 0 and below 1, such as 0.05."
                )
            );
        }
    }

    private protected sealed override void Process()
    {
        foreach (PSObject? item in InputObject ?? [])
        {
            try
            {
                if (item?.BaseObject is FileInfo file)
                {
                    Run(work =>
                    {
                        input.AddFile(file.FullName, work);
                        return file;
                    });
                }
                else
                {
                    input.Add(item);
                }
            }
            catch (LinkageException fault)
            {
                // A fault of the header is the same in every row, and is said once.
                rejected++;
                if (
                    causes.Count < MostRowErrors
                    && causes.Add(fault.Message[(fault.Message.IndexOf(':') + 1)..])
                )
                {
                    WriteFault(fault, item);
                }
            }
        }
    }

    /// <summary>The input and the shared parameters, once the pipeline has ended.</summary>
    private protected NullRequest Request()
    {
        if (rejected > 0)
        {
            throw new LinkageException(
                "RejectedRows",
                $"{Phrases.Count(rejected, "row")} could not be used. A result for the rest would cover less than was scanned, so there is none."
            );
        }

        if (input.IsEmpty && (MyInvocation.ExpectingInput || IsBound(nameof(InputObject))))
        {
            throw new LinkageException(
                "NoInput",
                "No rows came. Pipe a scan, as in: Import-LinkageStudy study.ped | Invoke-LinkageScan | Get-LinkagePeak"
            );
        }

        NullRequest request = new()
        {
            Method = Method,
            Alternative = Alternative,
            Scale = Scale is null ? null : ScaleNames.Parse(Scale),
            Seed = Seed,
            Replicates = Replicates,
            Analytic = AnalyticOptions(),
        };
        return Run(work => input.Complete(request, Noting(work)));
    }

    /// <summary>The same work, whose warnings are also kept in <see cref="Warnings"/>.</summary>
    private protected Work Noting(Work work) => work with { Warn = work.Warn + warnings.Enqueue };

    /// <summary>The null rows that were given, or else the distribution that the request asks for.</summary>
    private protected GenomewideNull Distribution(NullRequest request, Work work)
    {
        IReadOnlyList<InputRow> nullRows = GivenNullRows;
        if (nullRows.Count > 0 || !NullCatalog.IsAnalytic(request))
        {
            WarnOfIdleParameters(request, work);
        }

        if (nullRows.Count == 0)
        {
            return NullCatalog.Build(request, work);
        }

        GenomewideNull merged = NullRows.Merge(nullRows, request.Scans);
        bool scalesDiffer =
            merged.Scale == StatisticScale.NplScore
            || Curve.Of(request, work).Any(curve => curve.IsNpl);
        string? conflict =
            Method != NullMethod.Auto && Method != merged.Method
                ? $"by {merged.Method}, not by {Method}"
            : Alternative != Alternative.Greater
                ? $"for the side of linkage, not for -Alternative {Alternative}"
            : scalesDiffer && request.Scale is { } scale && scale != merged.Scale
                ? $"for -Scale {ScaleNames.Of(merged.Scale)}, not {ScaleNames.Of(scale)}"
            : null;
        if (conflict is not null)
        {
            throw new LinkageException(
                "NullRowsConflict",
                $"The null rows were drawn {conflict}. Ask for what they hold, or leave them out."
            );
        }

        if (request.DetachedRows.Count + request.Scores.Count > 0)
        {
            work.Warn(
                "The piped rows have no link to a scan, so it could not be checked that the null rows were drawn for them."
            );
        }

        return merged;
    }

    private static void WarnOfIdleParameters(NullRequest request, Work work)
    {
        if (request.Analytic.Given.ToArray() is { Length: > 0 } idle)
        {
            work.Warn(
                $"The result is for the rows as they were scanned, and makes no use of {string.Join(" or ", idle)}. For that, choose a formula, such as -Method Dense."
            );
        }
    }
}

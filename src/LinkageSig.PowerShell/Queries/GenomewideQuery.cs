using System.Collections.Concurrent;
using System.Management.Automation;
using LinkageSig.Significance;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Commands;

/// <summary>Gathers all of a cmdlet's input, then finds the null distribution for it.</summary>
internal sealed class GenomewideQuery(GenomewideCmdlet cmdlet)
{
    private const int MostRowErrors = 20;

    private readonly GenomewideInput input = new();
    private readonly HashSet<string> causes = [];
    private readonly ConcurrentQueue<string> warnings = new();
    private InputRow[] namedNullRows = [];
    private long rejected;

    /// <summary>The warnings of all work that went through <see cref="Noting"/>.</summary>
    public IEnumerable<string> Warnings => warnings;

    public bool HasNullRows => namedNullRows.Length + input.NullRows.Count > 0;

    /// <summary>The observed statistics, of which there must be some.</summary>
    public static List<Curve> Curves(NullRequest request, Work work) =>
        Curve.Of(request, work) is { Count: > 0 } curves
            ? curves
            : throw new LinkageException(
                "NoScanRows",
                "There are no scan rows. Pipe a scan, as in: "
                    + "$study | Invoke-LinkageScan | Get-LinkagePeak"
            );

    /// <summary>Takes the rows of -NullDistribution.</summary>
    public void UseNullRows(PSObject[] rows)
    {
        namedNullRows = [.. rows.Select(new RowReader().Read)];
        if (!namedNullRows.All(row => NullRows.Fits(row.Header)))
        {
            throw new LinkageException(
                "NotNullRows",
                "-NullDistribution takes the rows of Get-GenomewideNull, as in: "
                    + "-NullDistribution (Import-Csv null.csv)"
            );
        }
    }

    /// <summary>Takes piped items, and writes an error for those that cannot be used.</summary>
    public void Add(PSObject?[] items)
    {
        foreach (PSObject? item in items)
        {
            try
            {
                Add(item);
            }
            catch (LinkageException fault)
            {
                Reject(item, fault);
            }
        }
    }

    /// <summary>The input and the parameters, once the pipeline has ended.</summary>
    public NullRequest Request()
    {
        if (rejected > 0)
        {
            throw new LinkageException(
                "RejectedRows",
                $"{Phrases.Count(rejected, "row")} could not be used. A result for the rest would "
                    + "cover less than was scanned, so there is none."
            );
        }

        bool expectsInput =
            cmdlet.MyInvocation.ExpectingInput || cmdlet.IsBound(nameof(cmdlet.InputObject));
        if (input.IsEmpty && expectsInput)
        {
            throw new LinkageException(
                "NoInput",
                "No rows came. Pipe a scan, as in: "
                    + "Import-LinkageStudy study.ped | Invoke-LinkageScan | Get-LinkagePeak"
            );
        }

        NullRequest request = cmdlet.NullOptions();
        return cmdlet.Run(work => input.Complete(request, Noting(work)));
    }

    /// <summary>The same work, whose warnings are also kept in <see cref="Warnings"/>.</summary>
    public Work Noting(Work work) => work with { Warn = work.Warn + warnings.Enqueue };

    /// <summary>The null rows that were given, or else what the request asks for.</summary>
    public GenomewideNull Distribution(NullRequest request, Work work)
    {
        if (HasNullRows || !NullCatalog.IsAnalytic(request))
        {
            WarnOfIdleParameters(request, work);
        }

        return HasNullRows ? MergeNullRows(request, work) : NullCatalog.Build(request, work);
    }

    private static void WarnOfIdleParameters(NullRequest request, Work work)
    {
        if (request.Analytic.Given.ToArray() is { Length: > 0 } idle)
        {
            work.Warn(
                "The result is for the rows as they were scanned, and makes no use of "
                    + $"{string.Join(" or ", idle)}. "
                    + "For that, choose a formula, such as -Method Dense."
            );
        }
    }

    /// <summary>How the null rows differ from what is asked for, if they do.</summary>
    private static string? Conflict(GenomewideNull merged, NullRequest request, Work work)
    {
        if (request.Method != NullMethod.Auto && request.Method != merged.Method)
        {
            return $"by {merged.Method}, not by {request.Method}";
        }

        if (request.Alternative != Alternative.Greater)
        {
            return $"for the side of linkage, not for -Alternative {request.Alternative}";
        }

        // Only an NPL statistic has two scales.
        bool scalesDiffer =
            merged.Scale == StatisticScale.NplScore
            || Curve.Of(request, work).Any(curve => curve.IsNpl);
        return scalesDiffer && request.Scale is { } scale && scale != merged.Scale
            ? $"for -Scale {ScaleNames.Of(merged.Scale)}, not {ScaleNames.Of(scale)}"
            : null;
    }

    private MergedNull MergeNullRows(NullRequest request, Work work)
    {
        MergedNull merged = NullRows.Merge([.. namedNullRows, .. input.NullRows], request.Scans);
        if (Conflict(merged, request, work) is string conflict)
        {
            throw new LinkageException(
                "NullRowsConflict",
                $"The null rows were drawn {conflict}. Ask for what they hold, or leave them out."
            );
        }

        if (request.DetachedRows.Count + request.Scores.Count > 0)
        {
            work.Warn(
                "The piped rows have no link to a scan, so it could not be checked that the null "
                    + "rows were drawn for them."
            );
        }

        merged.Ceiling = Ceiling.For(merged.Method, request.Scans, merged.Scale, work);
        merged.Reason = GeneDropResampler.OfSampledFamilies(merged.Method, request.Scans);
        return merged;
    }

    private void Add(PSObject? item)
    {
        if (item?.BaseObject is not FileInfo file)
        {
            input.Add(item);
            return;
        }

        cmdlet.Run(work =>
        {
            input.AddFile(file.FullName, work);
            return file;
        });
    }

    private void Reject(PSObject? item, LinkageException fault)
    {
        rejected++;

        // A fault of the header is the same in every row, and is said once.
        string cause = fault.Message[(fault.Message.IndexOf(':') + 1)..];
        if (causes.Count < MostRowErrors && causes.Add(cause))
        {
            cmdlet.WriteFault(fault, item);
        }
    }
}

using System.Collections.Concurrent;
using System.Globalization;
using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>Runs the science off the pipeline thread, and turns its reports and faults into PowerShell's.</summary>
public abstract class LinkageCmdlet : PSCmdlet, IDisposable
{
    private const int ReportMilliseconds = 200;

    // A bar for shorter work would only flicker.
    private const int ReportsBeforeProgress = 2;

    private readonly CancellationTokenSource stopping = new();

    private protected virtual int Threads => Environment.ProcessorCount;

    public void Dispose()
    {
        stopping.Dispose();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => EndOnFault(Begin);

    /// <summary>A fault in one input is an error for that input, and the pipeline goes on.</summary>
    protected sealed override void ProcessRecord()
    {
        try
        {
            Process();
        }
        catch (LinkageException fault)
        {
            WriteFault(fault);
        }
    }

    protected sealed override void EndProcessing() => EndOnFault(End);

    protected sealed override void StopProcessing() => stopping.Cancel();

    private protected virtual void Begin() { }

    private protected virtual void Process() { }

    private protected virtual void End() { }

    private protected bool IsBound(string parameter) =>
        MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected void WriteFault(LinkageException fault, object? target = null) =>
        WriteError(ToRecord(fault, target));

    /// <summary>Computes under the invariant culture, with progress and Ctrl+C. The function must not touch the session.</summary>
    private protected T Run<T>(Func<Work, T> compute)
    {
        ConcurrentQueue<(bool IsWarning, string Text)> messages = new();
        Tuple<string, double> progress = new("Working", double.NaN);
        Work work = new()
        {
            Threads = Threads,
            Cancellation = stopping.Token,
            Warn = text => messages.Enqueue((true, text)),
            Explain = text => messages.Enqueue((false, text)),
            Progress = (activity, fraction) =>
                Volatile.Write(ref progress, Tuple.Create(activity, fraction)),
        };
        Task<T> task = Task.Factory.StartNew(
            () =>
            {
                Thread.CurrentThread.Name = "LinkageSig";
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                return compute(work);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        HashSet<string> said = [];
        ProgressRecord? shown = null;
        TimeLeftEstimator estimator = new();
        try
        {
            for (
                int reports = 0;
                Task.WaitAny([task], ReportMilliseconds, stopping.Token) < 0;
                reports++
            )
            {
                Say(messages, said);
                if (reports >= ReportsBeforeProgress)
                {
                    (string activity, double fraction) = Volatile.Read(ref progress);
                    shown = new ProgressRecord(
                        GetHashCode() & int.MaxValue,
                        MyInvocation.MyCommand.Name,
                        activity
                    )
                    {
                        PercentComplete = double.IsNaN(fraction)
                            ? -1
                            : (int)Math.Clamp(100 * fraction, 0, 100),
                        SecondsRemaining = estimator.SecondsLeft(
                            activity,
                            fraction,
                            Environment.TickCount64 / 1000.0
                        ) ?? -1,
                    };
                    WriteProgress(shown);
                }
            }

            Say(messages, said);
            if (shown is not null)
            {
                shown.RecordType = ProgressRecordType.Completed;
                WriteProgress(shown);
            }

            return task.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
        catch (OutOfMemoryException fault)
        {
            throw new LinkageException(
                "OutOfMemory",
                "There is not enough memory. Try fewer threads (-ThrottleLimit), fewer positions (-Step) or smaller families (Split-LinkageStudy).",
                fault
            );
        }
        finally
        {
            // -WarningAction Stop leaves through here while the work is still running.
            if (!task.IsCompleted)
            {
                stopping.Cancel();
            }
        }
    }

    /// <summary>The one file that a path names, resolved against the PowerShell location.</summary>
    private protected string InputFile(string path, bool literal = false)
    {
        string[] files = InputFiles(path, literal);
        return files.Length == 1
            ? files[0]
            : throw new LinkageException(
                "AmbiguousPath",
                $"'{path}' matches {files.Length} files ({Phrases.List(files, 3)}). Name one."
            );
    }

    /// <summary>The files that a path or wildcard names.</summary>
    private protected string[] InputFiles(string path, bool literal = false)
    {
        string exact = FullPath(path);
        if (literal || File.Exists(exact) || !WildcardPattern.ContainsWildcardCharacters(path))
        {
            return [exact];
        }

        try
        {
            string[] matches = [.. GetResolvedProviderPathFromPSPath(path, out _)];
            return matches.Length > 0 ? matches : [exact];
        }
        catch (ItemNotFoundException)
        {
            return [exact];
        }
    }

    /// <summary>A path that need not exist, resolved against the PowerShell location with no wildcards.</summary>
    private protected string FullPath(string path)
    {
        try
        {
            string full = SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                path,
                out ProviderInfo provider,
                out _
            );
            return provider.Name == "FileSystem"
                ? full
                : throw new LinkageException(
                    "NotAFilePath",
                    $"'{path}' is not in the file system."
                );
        }
        catch (SessionStateException fault)
        {
            throw new LinkageException(
                "NotAFilePath",
                $"'{path}' is not a usable path: {fault.Message}",
                fault
            );
        }
    }

    private static ErrorRecord ToRecord(LinkageException fault, object? target) =>
        new(
            fault,
            fault.ErrorId,
            fault.ErrorId == "FileNotFound"
                ? ErrorCategory.ObjectNotFound
                : ErrorCategory.InvalidData,
            target
        );

    private void Say(ConcurrentQueue<(bool IsWarning, string Text)> messages, HashSet<string> said)
    {
        while (messages.TryDequeue(out (bool IsWarning, string Text) message))
        {
            if (!said.Add(message.Text))
            {
                continue;
            }

            if (message.IsWarning)
            {
                WriteWarning(message.Text);
            }
            else
            {
                WriteVerbose(message.Text);
            }
        }
    }

    private void EndOnFault(Action step)
    {
        try
        {
            step();
        }
        catch (LinkageException fault)
        {
            ThrowTerminatingError(ToRecord(fault, null));
        }
    }
}

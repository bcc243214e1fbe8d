using System.Collections.Concurrent;
using System.Globalization;
using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>
/// Runs one computation off the pipeline thread, which alone may write to the session, and
/// relays its warnings and progress.
/// </summary>
internal sealed class BackgroundWork(PSCmdlet cmdlet, int threads, CancellationTokenSource stopping)
{
    private const int ReportMilliseconds = 200;

    // A bar for shorter work would only flicker.
    private const int ReportsBeforeProgress = 2;

    private readonly ConcurrentQueue<(bool IsWarning, string Text)> messages = new();
    private readonly HashSet<string> said = [];
    private readonly TimeLeftEstimator estimator = new();
    private volatile Stage stage = new("Working", double.NaN);
    private ProgressRecord? shown;

    /// <summary>
    /// Computes under the invariant culture, with progress and Ctrl+C. The function must not
    /// touch the session.
    /// </summary>
    public T Run<T>(Func<Work, T> compute)
    {
        Task<T> task = Start(compute);
        try
        {
            RelayUntilDone(task);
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
                "There is not enough memory. Try fewer threads (-ThrottleLimit), fewer positions "
                    + "(-Step) or smaller families (Split-LinkageStudy).",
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

    private Task<T> Start<T>(Func<Work, T> compute)
    {
        Work work = new()
        {
            Threads = threads,
            Cancellation = stopping.Token,
            Warn = text => messages.Enqueue((true, text)),
            Explain = text => messages.Enqueue((false, text)),
            Progress = (activity, fraction) => stage = new Stage(activity, fraction),
        };
        return Task.Factory.StartNew(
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
    }

    private void RelayUntilDone(Task task)
    {
        int reports = 0;
        while (Task.WaitAny([task], ReportMilliseconds, stopping.Token) < 0)
        {
            SayMessages();
            if (++reports > ReportsBeforeProgress)
            {
                ShowProgress();
            }
        }

        SayMessages();
        if (shown is not null)
        {
            shown.RecordType = ProgressRecordType.Completed;
            cmdlet.WriteProgress(shown);
        }
    }

    private void ShowProgress()
    {
        (string activity, double fraction) = stage;
        int id = cmdlet.GetHashCode() & int.MaxValue;
        double now = Environment.TickCount64 / 1000.0;
        shown = new ProgressRecord(id, cmdlet.MyInvocation.MyCommand.Name, activity)
        {
            PercentComplete = double.IsNaN(fraction) ? -1 : (int)Math.Clamp(100 * fraction, 0, 100),
            SecondsRemaining = estimator.SecondsLeft(activity, fraction, now) ?? -1,
        };
        cmdlet.WriteProgress(shown);
    }

    private void SayMessages()
    {
        while (messages.TryDequeue(out (bool IsWarning, string Text) message))
        {
            if (!said.Add(message.Text))
            {
                continue;
            }

            if (message.IsWarning)
            {
                cmdlet.WriteWarning(message.Text);
            }
            else
            {
                cmdlet.WriteVerbose(message.Text);
            }
        }
    }

    private sealed record Stage(string Activity, double Fraction);
}

using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>The root of every cmdlet. It turns our faults into PowerShell's errors.</summary>
public abstract class LinkageCmdlet : PSCmdlet, IDisposable
{
    private protected const int MostThreads = 1024;

    private readonly CancellationTokenSource stopping = new();

    private protected virtual int Threads => Environment.ProcessorCount;

    public void Dispose()
    {
        stopping.Dispose();
        GC.SuppressFinalize(this);
    }

    internal bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    internal void WriteFault(LinkageException fault, object? target = null) =>
        WriteError(ToRecord(fault, target));

    internal void WriteAll(IEnumerable<object> rows) =>
        WriteObject(rows, enumerateCollection: true);

    /// <inheritdoc cref="BackgroundWork.Run"/>
    internal T Run<T>(Func<Work, T> compute) =>
        new BackgroundWork(this, Threads, stopping).Run(compute);

    protected sealed override void BeginProcessing() => EndOnFault(Begin);

    /// <summary>A fault in one input is an error for that input. The pipeline goes on.</summary>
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

    private static ErrorRecord ToRecord(LinkageException fault, object? target)
    {
        ErrorCategory category =
            fault.ErrorId == "FileNotFound"
                ? ErrorCategory.ObjectNotFound
                : ErrorCategory.InvalidData;
        return new(fault, fault.ErrorId, category, target);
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

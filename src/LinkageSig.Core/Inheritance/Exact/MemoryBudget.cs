namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Makes a thread wait while others hold the memory that it needs. One thread alone may take any
/// amount.
/// </summary>
internal sealed class MemoryBudget(long limit)
{
    private const int PollMilliseconds = 100;

    private readonly object gate = new();
    private long held;

    public void Take(long bytes, CancellationToken stop)
    {
        lock (gate)
        {
            while (held > 0 && held + bytes > limit)
            {
                stop.ThrowIfCancellationRequested();
                Monitor.Wait(gate, PollMilliseconds);
            }

            held += bytes;
        }
    }

    public void Return(long bytes)
    {
        lock (gate)
        {
            held -= bytes;
            Monitor.PulseAll(gate);
        }
    }
}

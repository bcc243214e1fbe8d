using System.Runtime.ExceptionServices;

namespace LinkageSig;

/// <summary>
/// What a long computation needs from its caller: threads, cancellation, and somewhere to report.
/// </summary>
/// <remarks>The callbacks may be called from any thread.</remarks>
internal sealed record Work
{
    public static Work Default { get; } = new();

    public int Threads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }

    public Action<string> Warn { get; init; } = Ignore;

    public Action<string> Explain { get; init; } = Ignore;

    /// <summary>Takes an activity and the fraction of it that is done.</summary>
    public Action<string, double> Progress { get; init; } = static (_, _) => { };

    /// <summary>For the inside of a replicate: one thread, and no reports.</summary>
    public Work Inner() => new() { Threads = 1, Cancellation = Cancellation };

    public void ThrowIfCancelled() => Cancellation.ThrowIfCancellationRequested();

    /// <summary>
    /// Runs every index, handing them out in order. Results must not depend on which thread runs
    /// one.
    /// </summary>
    public void For(int count, Action<int> body) =>
        For(count, static () => 0, (index, _) => body(index));

    /// <summary>
    /// The same, with scratch space that each thread makes once, and disposes of if it can.
    /// </summary>
    public void For<TScratch>(int count, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        var helpers = new Task[Math.Max(0, Math.Min(Threads, count) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Drain, CancellationToken.None);
        }

        Drain();
        Task.WaitAll(helpers, CancellationToken.None);
        failure?.Throw();

        void Drain()
        {
            try
            {
                int index = Interlocked.Increment(ref next);
                if (index >= count)
                {
                    return;
                }

                TScratch scratch = createScratch();
                using var disposable = scratch as IDisposable;
                for (
                    ;
                    index < count && Volatile.Read(ref failure) is null;
                    index = Interlocked.Increment(ref next)
                )
                {
                    ThrowIfCancelled();
                    body(index, scratch);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(
                    ref failure,
                    ExceptionDispatchInfo.Capture(exception),
                    null
                );
            }
        }
    }

    private static void Ignore(string message) { }
}

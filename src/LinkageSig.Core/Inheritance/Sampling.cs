using System.Collections.Concurrent;

namespace LinkageSig.Inheritance;

/// <summary>
/// What the providers found on one chromosome, kept so that a statistic can be computed again
/// without each chain in turn, or after the chains have run on.
/// </summary>
internal sealed class Sampling : IDisposable
{
    /// <summary>Every sampled family has this many independent chains.</summary>
    public const int Chains = 8;

    private readonly ConcurrentDictionary<object, object> kept = [];

    /// <summary>Divides the tolerance within which chains must agree.</summary>
    public int Strictness { get; set; } = 1;

    /// <summary>The chain to do without, for a jackknife.</summary>
    public int? LeftOut { get; set; }

    /// <summary>The jackknife's standard error, from the value without each chain.</summary>
    public static double Error(IReadOnlyCollection<double> withoutEach)
    {
        double mean = withoutEach.Average();
        double squares = withoutEach.Sum(value => (value - mean) * (value - mean));
        return Math.Sqrt(squares * (withoutEach.Count - 1) / withoutEach.Count);
    }

    public static T[] Without<T>(T[] chains, int? leftOut) =>
        [.. chains.Where((_, chain) => chain != leftOut)];

    public T Keep<T>(object owner, Func<T> compute)
        where T : notnull => (T)kept.GetOrAdd(owner, _ => compute());

    public void Dispose()
    {
        foreach (IDisposable result in kept.Values.OfType<IDisposable>())
        {
            result.Dispose();
        }
    }
}

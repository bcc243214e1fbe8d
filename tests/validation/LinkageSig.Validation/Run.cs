using LinkageSig.Numerics;
using LinkageSig.Significance.Power;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Validation;

/// <summary>The measuring of one table.</summary>
/// <param name="Effort">Multiplies the numbers of studies.</param>
internal sealed record Run(string Name, double Effort, Work Work)
{
    public static Estimate Share<T>(IReadOnlyCollection<T> studies, Func<T, bool> rejects) =>
        PowerStudy.Proportion(studies.Count(rejects), studies.Count);

    /// <summary>Of independent values.</summary>
    public static Estimate Mean(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return new Estimate(all.Mean(), Math.Sqrt(all.Variance() / all.Length));
    }

    /// <summary>
    /// With the processor time that it took, which other programs disturb less than they do the
    /// clock.
    /// </summary>
    public static (T Result, double Seconds) Timed<T>(Func<T> compute)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        return (compute(), (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }

    public int Scaled(int count) => Math.Max(2, (int)Math.Round(count * Effort));

    /// <summary>A design's seed follows from its name, so nobody chooses it.</summary>
    public int SeedOf(string design) =>
        (int)(default(Fingerprint).Add(Name).Add(design).Value >> 33);

    /// <summary>Measures studies 0 to count − 1 side by side, each on one thread.</summary>
    public T[] Each<T>(string design, int count, Func<int, Work, T> measure)
    {
        (T[] results, double seconds) = Timed(() =>
        {
            var each = new T[count];
            Work.For(count, study => each[study] = measure(study, Work.Inner()));
            return each;
        });
        Console.WriteLine($"{Name}: {design}: {seconds:0.0} s");
        return results;
    }
}

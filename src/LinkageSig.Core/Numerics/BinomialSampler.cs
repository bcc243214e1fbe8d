using MathNet.Numerics;

namespace LinkageSig.Numerics;

/// <summary>
/// Exact binomial draws at one chance of success, in a time that is bounded for any number of
/// trials.
/// </summary>
internal readonly struct BinomialSampler
{
    // Hörmann's rejection method holds from this mean upwards.
    private const double LeastRejectionMean = 10;

    private readonly bool countsFailures;
    private readonly double p;
    private readonly double odds;
    private readonly double logMiss;

    public BinomialSampler(double chance)
    {
        countsFailures = chance > 0.5;
        p = countsFailures ? 1 - chance : chance;
        odds = p / (1 - p);
        logMiss = SpecialFunctions.Log1p(-p);
    }

    public int Next(RandomStream random, int trials)
    {
        int count =
            trials * p < LeastRejectionMean
                ? ByInversion(random, trials)
                : ByRejection(random, trials);
        return countsFailures ? trials - count : count;
    }

    /// <summary>
    /// A Poisson count: the arrivals are skipped in gamma-distributed blocks, and the last block is
    /// cut binomially.
    /// </summary>
    public static long NextPoisson(RandomStream random, double mean)
    {
        long count = 0;
        while (mean > LeastRejectionMean)
        {
            int block = (int)Math.Min(mean, 1e9);
            double wait = random.NextChiSquare(2.0 * block) / 2;
            if (wait >= mean)
            {
                return count + new BinomialSampler(mean / wait).Next(random, block - 1);
            }

            count += block;
            mean -= wait;
        }

        double floor = Math.Exp(-mean);
        double product = random.NextDouble();
        while (product > floor)
        {
            count++;
            product *= random.NextDouble();
        }

        return count;
    }

    private static double LogFactorial(int n) =>
        n < 20
            ? SpecialFunctions.FactorialLn(n)
            : (n + 0.5) * Math.Log(n)
                - n
                + Constants.LogSqrt2Pi
                + (1.0 / 12 - 1 / (360.0 * n * n)) / n;

    private int ByInversion(RandomStream random, int trials)
    {
        double rest = random.NextDouble();
        if (rest <= 1 - trials * p)
        {
            return 0;
        }

        int count = 0;
        double mass = Math.Exp(trials * logMiss);
        while (rest > mass && count < trials && mass > 0)
        {
            rest -= mass;
            mass *= odds * (trials - count) / (count + 1);
            count++;
        }

        return count;
    }

    /// <summary>Transformed rejection with a squeeze (BTRS).</summary>
    private int ByRejection(RandomStream random, int trials)
    {
        double spread = Math.Sqrt(trials * p * (1 - p));
        double b = 1.15 + 2.53 * spread;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        while (true)
        {
            double u = random.NextDouble() - 0.5;
            double v = random.NextDouble();
            double margin = 0.5 - Math.Abs(u);
            double draw = Math.Floor((2 * a / margin + b) * u + trials * p + 0.5);
            if (draw < 0 || draw > trials)
            {
                continue;
            }

            int count = (int)draw;
            int mode = (int)((trials + 1) * p);
            if (
                (margin >= 0.07 && v <= 0.92 - 4.2 / b)
                || IsUnderMass(
                    v * (2.83 + 5.1 / b) * spread / (a / (margin * margin) + b),
                    trials,
                    mode,
                    count
                )
            )
            {
                return count;
            }
        }
    }

    /// <summary>Whether height ≤ P(count) / P(mode).</summary>
    private bool IsUnderMass(double height, int trials, int mode, int count)
    {
        if (Math.Abs(count - mode) > 15)
        {
            return Math.Log(height)
                <= LogFactorial(mode)
                    + LogFactorial(trials - mode)
                    - LogFactorial(count)
                    - LogFactorial(trials - count)
                    + (count - mode) * Math.Log(odds);
        }

        double above = 1;
        double below = 1;
        for (int k = Math.Min(count, mode); k < Math.Max(count, mode); k++)
        {
            above *= odds * (trials - k);
            below *= k + 1;
        }

        return count >= mode ? height * below <= above : height * above <= below;
    }
}

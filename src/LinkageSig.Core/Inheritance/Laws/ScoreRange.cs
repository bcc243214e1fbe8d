using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Laws;

/// <summary>Searches for the extremes of a score that cannot be enumerated.</summary>
internal static class ScoreRange
{
    private const int Starts = 16;

    // Sweeps over the meioses without a gain, before a start is given up.
    private const int Patience = 6;

    /// <summary>
    /// Climbs from random vectors. It takes level steps too, which cross the plateaus.
    /// </summary>
    /// <param name="sign">1 for the greatest raw score, −1 for the least.</param>
    public static double Extreme(InheritanceWalk walk, int meioses, int sign, Work work)
    {
        double best = double.NegativeInfinity;
        for (int start = 0; start < Starts; start++)
        {
            RandomStream random = new(sign, start);
            walk.Drop(random);
            double height = sign * walk.Score();
            for (int idle = 0; idle < Patience * meioses; idle++)
            {
                work.ThrowIfCancelled();
                int meiosis = random.Next(meioses);
                double next = walk.CrossOver(meiosis) ? sign * walk.Score() : height;
                if (next < height)
                {
                    walk.CrossOver(meiosis);
                }
                else if (next > height)
                {
                    (height, idle) = (next, 0);
                }
            }

            best = Math.Max(best, height);
        }

        return sign * best;
    }
}

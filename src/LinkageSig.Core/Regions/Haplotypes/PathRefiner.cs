using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>Improves a path, and places its crossovers, with all of a chromosome's markers.</summary>
/// <remarks>
/// An engine sees only a few of a dense map's markers. Given all other meioses, one meiosis is a
/// chain of two states, which is cheap at any density and in any family. So each in turn takes its
/// likeliest course, until none changes.
/// </remarks>
internal sealed class PathRefiner
{
    // Disequilibrium ties the markers within about this many cM, so together they count as one.
    private const double Resolution = 0.1;

    // With errors, two crossovers of one meiosis within this many cM are taken for a run of bad
    // genotypes, as from a deletion.
    private const double LeastDoubleCrossover = 0.5;

    // The chance that a crossover lies beyond the marker that is named on one side of it.
    private const double FlankTail = 0.005;

    private const int MostSweeps = 6;

    private readonly MarkerTrack track;
    private readonly Marker[] markers;
    private readonly Descent descent;
    private readonly int[] typedSlots;
    private readonly bool hasErrors;
    private readonly double logError;

    // [slot][marker]. Empty for a slot with no meiosis.
    private readonly byte[][] picks;

    // [slot]: the markers at which its pick differs from that of the marker before.
    private readonly int[][] switches;

    // [marker]: the log likelihood of the path as it stands, and with one meiosis reversed.
    private readonly double[] current;
    private readonly double[] reversed;

    // [marker]: how much of an independent marker it is.
    private readonly double[] weights;

    // [marker]: the log odds of a crossover just before it.
    private readonly BySex[] switchOdds;

    private PathRefiner(MarkerTrack track, CrossoverPath start, double errorRate)
    {
        (this.track, markers, descent) = (track, track.Markers, start.Descent);
        typedSlots = [.. track.Typed.SelectMany(person => new[] { 2 * person, 2 * person + 1 })];
        hasErrors = errorRate > 0;
        logError = Math.Log(hasErrors ? errorRate : 1e-30);
        picks = [.. Enumerable.Range(0, descent.SlotCount).Select(slot => PicksOf(start, slot))];
        switches = Array.ConvertAll(picks, SwitchesOf);
        current = new double[markers.Length];
        reversed = new double[markers.Length];
        weights = [.. markers.Select((_, marker) => WeightOf(marker))];
        switchOdds = [.. markers.Select((_, marker) => SwitchOddsBefore(marker))];
    }

    public static CrossoverPath Refine(
        MarkerTrack track,
        CrossoverPath start,
        double errorRate,
        Work work
    ) => new PathRefiner(track, start, errorRate).Run(work);

    private static int[] SwitchesOf(byte[] course) =>
        [.. Enumerable.Range(0, course.Length).Skip(1).Where(at => course[at] != course[at - 1])];

    private CrossoverPath Run(Work work)
    {
        Evaluate(null, current, work);
        var placed = new Crossover[descent.SlotCount][];
        int[] meioses = descent.Meioses;

        // A meiosis is settled once it has seen every other's last change.
        for (int turn = 0, settled = 0; settled < meioses.Length; turn++)
        {
            int slot = meioses[turn % meioses.Length];
            Evaluate(slot, reversed, work);
            bool hasChanged = turn < MostSweeps * meioses.Length && Improve(slot);
            settled = hasChanged ? 1 : settled + 1;
            placed[slot] = [.. switches[slot].Select((_, number) => Place(slot, number))];
            work.Progress("", Math.Min(1, turn / (2.0 * meioses.Length)));
        }

        CrossoverPath path = new(descent, PicksAt(0), meioses.SelectMany(slot => placed[slot]));
        return hasErrors ? WithoutIdlePairs(path) : path;
    }

    /// <summary>
    /// A false stretch of sharing may begin in one meiosis and end in another, so that neither can
    /// drop it alone. It shrinks to two close crossovers that together change nothing.
    /// </summary>
    private CrossoverPath WithoutIdlePairs(CrossoverPath path)
    {
        Crossover[] all = path.Crossovers;
        for (int first = 0; first < all.Length; first++)
        {
            for (
                int second = first + 1;
                second < all.Length
                    && all[second].Position - all[first].Position < LeastDoubleCrossover;
                second++
            )
            {
                CrossoverPath without = new(
                    descent,
                    path.FirstPicks,
                    all.Except([all[first], all[second]])
                );
                bool isIdle = Enumerable
                    .Range(second + 1, all.Length - second)
                    .All(after =>
                        CrossoverPath.ShareAlike(
                            path.Strands(after),
                            without.Strands(after - 2),
                            typedSlots
                        )
                    );
                if (isIdle)
                {
                    return WithoutIdlePairs(without);
                }
            }
        }

        return path;
    }

    private byte[] PicksOf(CrossoverPath path, int slot)
    {
        Crossover[] own = [.. path.Crossovers.Where(crossover => crossover.Slot == slot)];
        var course = new byte[descent.HasMeiosis[slot] ? markers.Length : 0];
        for (int marker = 0, passed = 0; marker < course.Length; marker++)
        {
            while (passed < own.Length && own[passed].Position < markers[marker].Position)
            {
                passed++;
            }

            course[marker] = (byte)((path.FirstPicks[slot] + passed) % 2);
        }

        return course;
    }

    private byte[] PicksAt(int marker) =>
        Array.ConvertAll(picks, course => course.Length > 0 ? course[marker] : (byte)0);

    private double GapBefore(int marker) =>
        marker > 0 && marker < markers.Length
            ? markers[marker].Position - markers[marker - 1].Position
            : double.PositiveInfinity;

    private double WeightOf(int marker) =>
        hasErrors ? Math.Min(1, (GapBefore(marker) + GapBefore(marker + 1)) / 2 / Resolution) : 1;

    private BySex SwitchOddsBefore(int marker)
    {
        double least = hasErrors ? Haldane.RecombinationFraction(Resolution) : 1e-7;
        double LogOdds(double rate) => Math.Log(Math.Max(least, rate) / (1 - rate));

        double from = markers[Math.Max(0, marker - 1)].Position;
        BySex rates = track.Model.RecombinationFractions(from, markers[marker].Position);
        return new BySex(LogOdds(rates.Female), LogOdds(rates.Male));
    }

    /// <summary>The log likelihood at each marker, perhaps with one meiosis reversed.</summary>
    private void Evaluate(int? slot, double[] likelihoods, Work work)
    {
        int[] ends = [.. switches.SelectMany(own => own).Append(markers.Length).Distinct().Order()];
        var strands = new int[descent.SlotCount];
        var changed = new int[descent.SlotCount];
        foreach ((int start, int end) in ends.Prepend(0).Zip(ends))
        {
            work.ThrowIfCancelled();
            byte[] here = PicksAt(start);
            descent.Trace(here, strands);
            if (slot is int flipped)
            {
                here[flipped] ^= 1;
                descent.Trace(here, changed);
                if (CrossoverPath.ShareAlike(strands, changed, typedSlots))
                {
                    Array.Copy(current, start, likelihoods, start, end - start);
                    continue;
                }
            }

            DescentLikelihood descended = new(slot is null ? strands : changed, track.Typed);
            for (int marker = start; marker < end; marker++)
            {
                double[] frequencies = markers[marker].Frequencies;
                likelihoods[marker] = descended.LogLikelihood(track.At(marker), frequencies);
            }
        }
    }

    /// <summary>
    /// The log odds that a marker gives for reversing the meiosis. A descent that the genotypes
    /// contradict needs an error, and a marker that contradicts both says nothing.
    /// </summary>
    private double Gain(int marker) =>
        (double.IsFinite(current[marker]), double.IsFinite(reversed[marker])) switch
        {
            (true, true) => reversed[marker] - current[marker],
            (true, false) => logError,
            (false, true) => -logError,
            _ => 0,
        };

    private bool Improve(int slot)
    {
        byte[] course = LikeliestCourse(slot);
        if (hasErrors)
        {
            RemoveTightDoubles(course);
        }

        if (course.SequenceEqual(picks[slot]))
        {
            return false;
        }

        for (int marker = 0; marker < course.Length; marker++)
        {
            if (course[marker] != picks[slot][marker])
            {
                (current[marker], reversed[marker]) = (reversed[marker], current[marker]);
            }
        }

        (picks[slot], switches[slot]) = (course, SwitchesOf(course));
        return true;
    }

    /// <summary>Viterbi's algorithm. Of courses that are as likely, the present one is kept.</summary>
    private byte[] LikeliestCourse(int slot)
    {
        const double Tie = 1e-9;
        bool isMaternal = descent.IsMaternal(slot);

        // [marker]: the log odds of pick 1, by the best courses from the first marker to it.
        var odds = new double[markers.Length];
        double Barrier(int marker) =>
            -Math.Min(0, isMaternal ? switchOdds[marker].Female : switchOdds[marker].Male);

        for (int marker = 0; marker < odds.Length; marker++)
        {
            double barrier = Barrier(marker);
            double carried = marker == 0 ? 0 : Math.Clamp(odds[marker - 1], -barrier, barrier);
            double gain = weights[marker] * Gain(marker) - Tie;
            odds[marker] = carried + (picks[slot][marker] == 0 ? gain : -gain);
        }

        var course = new byte[odds.Length];
        course[^1] = (byte)(odds[^1] > 0 ? 1 : 0);
        for (int marker = odds.Length - 2; marker >= 0; marker--)
        {
            bool isSettled = Math.Abs(odds[marker]) > Barrier(marker + 1);
            course[marker] = isSettled ? (byte)(odds[marker] > 0 ? 1 : 0) : course[marker + 1];
        }

        return course;
    }

    private void RemoveTightDoubles(byte[] course)
    {
        int[] at = SwitchesOf(course);
        for (int i = 0; i + 1 < at.Length; i++)
        {
            if (markers[at[i + 1]].Position - markers[at[i] - 1].Position < LeastDoubleCrossover)
            {
                Array.Fill(course, course[at[i] - 1], at[i], at[i + 1] - at[i]);
                i++;
            }
        }
    }

    /// <summary>From the distribution of one crossover's place, with all others where they are.</summary>
    private Crossover Place(int slot, int number)
    {
        int[] own = switches[slot];
        int first = number == 0 ? 1 : own[number - 1] + 1;
        int last = number == own.Length - 1 ? markers.Length - 1 : own[number + 1] - 1;

        // [gap − first]. To move the crossover reverses the meiosis at the markers that it passes.
        var logChances = new double[last - first + 1];
        for (int gap = own[number] + 1; gap <= last; gap++)
        {
            logChances[gap - first] = logChances[gap - first - 1] + LocalGain(gap - 1);
        }

        for (int gap = own[number] - 1; gap >= first; gap--)
        {
            logChances[gap - first] = logChances[gap - first + 1] + LocalGain(gap);
        }

        double top = logChances.Max();
        double[] chances =
        [
            .. logChances.Select((log, i) => Math.Exp(log - top) * (GapBefore(first + i) + 1e-6)),
        ];
        (int Gap, double Share) Quantile(double level)
        {
            double left = level * chances.Sum();
            int i = 0;
            while (i < chances.Length - 1 && left >= chances[i])
            {
                left -= chances[i++];
            }

            return (first + i, left / chances[i]);
        }

        (int middle, double share) = Quantile(0.5);
        return new Crossover(
            slot,
            markers[middle - 1].Position + share * GapBefore(middle),
            markers[Quantile(FlankTail).Gap - 1],
            markers[Quantile(1 - FlankTail).Gap]
        );
    }

    // A contradiction is one whatever the disequilibrium, so next to a crossover it counts in full.
    private double LocalGain(int marker) =>
        Gain(marker) * (double.IsFinite(current[marker] + reversed[marker]) ? weights[marker] : 1);
}

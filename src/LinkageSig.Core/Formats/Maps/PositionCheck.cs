namespace LinkageSig.Formats;

/// <summary>
/// Holds one chromosome's positions against a guide to their order: the sex-averaged cM against the
/// base pairs, or one sex's cM against the average.
/// </summary>
/// <remarks>Programs write 0, and sometimes -9, for a position that is not known.</remarks>
/// <param name="positions">In cM, in the file's order; NaN where missing.</param>
/// <param name="guide">The same markers on the other map; NaN where missing.</param>
internal sealed class PositionCheck(double[] positions, double[] guide)
{
    // In cM. Maps of different builds and rounding disagree by less.
    private const double Slack = 2;

    // This many rows are not in order by chance.
    private const int SortedBeyondDoubt = 8;

    // The rows that have a guide and a position above 0, in the guide's order.
    private readonly int[] real = RealRows(positions, guide);

    /// <summary>
    /// The rows that hold a dummy in a file that has no guide but its own order: the others rise
    /// down the file, and these break the rise.
    /// </summary>
    public static List<int> DummiesByOrder(double[] values)
    {
        List<int> dummies = [];
        double last = 0;
        int rising = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] <= 0 && rising > 0)
            {
                dummies.Add(row);
            }
            else if (values[row] > 0 && values[row] < last)
            {
                return [];
            }
            else if (values[row] > 0)
            {
                last = values[row];
                rising++;
            }
        }

        // In a shuffled file, one 0 is the origin, and a few rows may rise by chance.
        bool isRepeated = rising > 1 && values.Count(value => value == 0) > 1;
        return isRepeated || rising >= SortedBeyondDoubt ? dummies : [];
    }

    /// <summary>The rows that hold a code such as -9 or 999, with no other position near it.</summary>
    public static List<int> Codes(double[] values, bool includesNegative)
    {
        static bool IsCode(double value) => value is -9 or -99 or -999 or -9999 or 999 or 9999;
        bool IsApart(double code) =>
            code < 0
                ? includesNegative && !Array.Exists(values, value => value < 0 && !IsCode(value))
                : !Array.Exists(values, value => value > code / 2 && !IsCode(value));
        double[] codes = [.. values.Where(IsCode).Distinct().Where(IsApart)];
        return codes.Length == 0
            ? []
            : [.. Enumerable.Range(0, values.Length).Where(row => codes.Contains(values[row]))];
    }

    /// <summary>Moves each dummy to where its guide puts it, or to NaN. Returns their rows.</summary>
    /// <param name="steepestRate">The most cM that one unit of the guide can hold.</param>
    public List<int> ReplaceDummies(double steepestRate)
    {
        List<int> doubtful =
        [
            .. Enumerable.Range(0, guide.Length).Where(row => positions[row] <= 0),
        ];
        if (real.Length == 0 || doubtful.Count == 0)
        {
            return [];
        }

        // Before the first real position, 0 may be the origin.
        (double start, double first) = (guide[real[0]], positions[real[0]]);
        bool IsOutOfPlace(int row) =>
            guide[row] > start || first > Slack + steepestRate * (start - guide[row]);
        bool hasDummies =
            doubtful.Exists(IsOutOfPlace) || doubtful.Count(row => double.IsNaN(guide[row])) > 1;
        if (!hasDummies && doubtful.Count == 1)
        {
            return [];
        }

        Polyline? line = Line();
        List<int> moved = [];
        foreach (int row in hasDummies ? doubtful : LongRunAtOrigin(doubtful, line))
        {
            double expected = line?.At(guide[row]) ?? double.NaN;
            if (IsOutOfPlace(row) || !(expected <= Slack))
            {
                positions[row] = expected;
                moved.Add(row);
            }
        }

        return moved;
    }

    /// <summary>Gives a position to each row that lacks one and has a guide.</summary>
    public void FillMissing()
    {
        Polyline? line = Line();
        for (int row = 0; line is not null && row < positions.Length; row++)
        {
            positions[row] = double.IsNaN(positions[row]) ? line.At(guide[row]) : positions[row];
        }
    }

    /// <summary>
    /// The rows that lie well off the longest run in which both maps rise, which is found by
    /// patience sorting.
    /// </summary>
    public List<int> OutOfOrder(double slack = Slack)
    {
        // [length − 1]: the index in real at which the lowest run of that length ends.
        List<int> ends = [];
        var previous = new int[real.Length];
        Comparer<int> byPosition = Comparer<int>.Create(
            (end, next) => positions[real[end]] <= positions[real[next]] ? -1 : 1
        );
        for (int i = 0; i < real.Length; i++)
        {
            bool rises = ends.Count > 0 && positions[real[ends[^1]]] <= positions[real[i]];
            int length = rises ? ends.Count : ~ends.BinarySearch(i, byPosition);
            previous[i] = length == 0 ? -1 : ends[length - 1];
            if (length == ends.Count)
            {
                ends.Add(i);
            }

            ends[length] = i;
        }

        List<int> strays = [];
        int below = ends.Count == 0 ? -1 : ends[^1];
        double ceiling = double.PositiveInfinity;
        for (int i = real.Length - 1; i >= 0; i--)
        {
            double position = positions[real[i]];
            if (i == below)
            {
                (ceiling, below) = (position, previous[i]);
            }
            else if (
                position > ceiling + slack
                || (below >= 0 && position < positions[real[below]] - slack)
            )
            {
                strays.Add(real[i]);
            }
        }

        strays.Reverse();
        return strays;
    }

    private static int[] RealRows(double[] positions, double[] guide)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, guide.Length)
                .Where(row => positions[row] > 0 && !double.IsNaN(guide[row])),
        ];
        bool isSorted = !rows.Skip(1).Where((row, i) => guide[row] <= guide[rows[i]]).Any();
        return isSorted ? rows : [.. rows.OrderBy(row => (guide[row], positions[row]))];
    }

    /// <summary>Several zeros before the first real position, if they should be far apart.</summary>
    private List<int> LongRunAtOrigin(List<int> doubtful, Polyline? line)
    {
        const double LongestFlat = 10;
        List<int> zeros = doubtful.FindAll(row => positions[row] == 0 && !double.IsNaN(guide[row]));
        List<double> expected = zeros.ConvertAll(row => Math.Max(0, line?.At(guide[row]) ?? 0));
        return zeros.Count > 1 && expected.Max() - expected.Min() > LongestFlat ? zeros : [];
    }

    private Polyline? Line() => Polyline.Through(real.Select(row => (guide[row], positions[row])));
}

using LinkageSig.Numerics;

namespace LinkageSig.Reports.Plots;

/// <summary>Orders each row of a chart so that few lines of descent cross.</summary>
/// <remarks>
/// A row is a list of chains, each a person with any partners. Children are sorted by where their
/// parents stand, which leaves a tree with no crossing and sibs in their order. For loops and
/// in-laws, random moves are then kept if they cross no more lines.
/// </remarks>
internal static class ChartOrder
{
    private const int MostMoves = 3000;

    // The pairs of lines that may be compared in all, which bounds the time for any pedigree.
    private const double MostComparisons = 1e8;

    public static void Untangle(List<ChartSymbol[]>[] rows)
    {
        Follow(rows, 0);
        (List<ChartSymbol[]>[] current, int crossings) = (Copy(rows), Crossings(rows));
        double pairs = rows.Sum(row => Math.Pow(row.Sum(chain => chain.Length), 2));
        RandomStream random = new(0);
        for (
            int move = 0;
            crossings > 0 && move < Math.Min(MostMoves, MostComparisons / pairs);
            move++
        )
        {
            List<ChartSymbol[]>[] trial = Copy(current);
            int row = random.Next(rows.Length);
            int from = random.Next(trial[row].Count);
            ChartSymbol[] chain = trial[row][from];
            trial[row].RemoveAt(from);
            chain = random.Next(2) == 0 ? chain : [.. Enumerable.Reverse(chain)];
            trial[row].Insert(random.Next(trial[row].Count + 1), chain);
            Follow(trial, row);
            int count = Crossings(trial);
            if (count < crossings)
            {
                Copy(trial).CopyTo(rows, 0);
            }

            (current, crossings) = count <= crossings ? (trial, count) : (current, crossings);
        }
    }

    private static List<ChartSymbol[]>[] Copy(List<ChartSymbol[]>[] rows) =>
        Array.ConvertAll(rows, row => row.ToList());

    /// <summary>Numbers the symbols from the left, and sorts the rows below one by their parents.</summary>
    private static void Follow(List<ChartSymbol[]>[] rows, int fixedRow)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            if (row > fixedRow)
            {
                SortByParents(rows[row]);
            }

            foreach (
                (int place, ChartSymbol symbol) in rows[row].SelectMany(chain => chain).Index()
            )
            {
                symbol.X = place;
            }
        }
    }

    /// <summary>A chain with no parents in the chart keeps its place.</summary>
    private static void SortByParents(List<ChartSymbol[]> row)
    {
        static double[] Above(ChartSymbol[] chain) =>
            [.. chain.Where(one => one.Parents is not null).Select(one => one.Parents!.X)];

        int[] places = [.. Enumerable.Range(0, row.Count).Where(i => Above(row[i]).Length > 0)];
        ChartSymbol[][] sorted =
        [
            .. places.Select(i => row[i]).OrderBy(one => Above(one).Average()),
        ];
        foreach ((int place, ChartSymbol[] chain) in places.Zip(sorted))
        {
            row[place] =
                Above(chain)[0] > Above(chain)[^1] ? [.. Enumerable.Reverse(chain)] : chain;
        }
    }

    private static int Crossings(List<ChartSymbol[]>[] rows)
    {
        int count = 0;
        foreach (List<ChartSymbol[]> row in rows)
        {
            double[] above =
            [
                .. row.SelectMany(chain => chain).Select(one => one.Parents?.X).OfType<double>(),
            ];
            for (int right = 1; right < above.Length; right++)
            {
                for (int left = 0; left < right; left++)
                {
                    count += above[left] > above[right] ? 1 : 0;
                }
            }
        }

        return count;
    }
}

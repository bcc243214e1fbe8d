namespace LinkageSig.Reports.Plots;

/// <summary>Spaces the rows of a chart, so that parents stand above the middle of their children.</summary>
/// <remarks>
/// Each row in turn moves to the nearest places, by least squares, to those that the rows above and
/// below ask of it, while keeping its order and its gaps.
/// </remarks>
internal static class ChartSpacing
{
    private const int Rounds = 300;
    private const double PartnerGap = 1.15;
    private const double SibshipGap = 1.3;

    // How much each child is drawn in toward the parents, which keeps a sibship together.
    private const double Cohesion = 0.02;

    public static void Spread(List<ChartSymbol[]>[] rows)
    {
        for (int round = 0; round < Rounds; round++)
        {
            foreach (List<ChartSymbol[]> row in round % 2 == 0 ? rows : Enumerable.Reverse(rows))
            {
                Place(row);
            }
        }

        ChartSymbol[] all = [.. rows.SelectMany(row => row).SelectMany(chain => chain)];
        double left = all.Min(symbol => symbol.X);
        Array.ForEach(all, symbol => symbol.X -= left);
    }

    /// <summary>Pools adjacent violators: chains that would overlap move as one block.</summary>
    private static void Place(List<ChartSymbol[]> row)
    {
        // [chain]: where it would start, were the row packed tight from 0.
        var packed = new double[row.Count];
        List<(int First, double Weight, double Shift)> blocks = [];
        for (int i = 0; i < row.Count; i++)
        {
            packed[i] = i == 0 ? 0 : packed[i - 1] + Room(row[i - 1], row[i]);
            (double weight, double start) = Wish(row[i]);
            (int First, double Weight, double Shift) block = (i, weight, start - packed[i]);
            while (blocks.Count > 0 && blocks[^1].Shift > block.Shift)
            {
                var before = blocks[^1];
                blocks.RemoveAt(blocks.Count - 1);
                double total = before.Weight + block.Weight;
                double shift = double.Lerp(before.Shift, block.Shift, block.Weight / total);
                block = (before.First, total, shift);
            }

            blocks.Add(block);
        }

        for (int i = 0, block = 0; i < row.Count; i++)
        {
            block += block + 1 < blocks.Count && blocks[block + 1].First == i ? 1 : 0;
            foreach ((int place, ChartSymbol symbol) in row[i].Index())
            {
                symbol.X = packed[i] + blocks[block].Shift + place * PartnerGap;
            }
        }
    }

    private static double Room(ChartSymbol[] left, ChartSymbol[] right)
    {
        bool areSingleSibs = left.Length + right.Length == 2 && left[0].Parents == right[0].Parents;
        return (left.Length - 1) * PartnerGap + (areSingleSibs ? 1 : SibshipGap);
    }

    /// <summary>Where a chain's first symbol should be, and how much that matters.</summary>
    private static (double Weight, double Start) Wish(ChartSymbol[] chain)
    {
        static double Offset(ChartCouple couple) =>
            (couple.Children.Min(one => one.X) + couple.Children.Max(one => one.X)) / 2 - couple.X;

        double weight = 1e-6;
        double pull = 0;
        foreach (ChartSymbol symbol in chain)
        {
            if (symbol.Parents is { } parents)
            {
                double share = 1.0 / parents.Children.Length;
                pull += share * (Cohesion * (parents.X - symbol.X) - Offset(parents));
                weight += share * (1 + Cohesion);
            }

            pull += symbol.Couples.Sum(Offset) / 2;
            weight += symbol.Couples.Count / 2.0;
        }

        return (weight, chain[0].X + pull / weight);
    }
}

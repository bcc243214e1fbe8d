using LinkageSig.Pedigrees;

namespace LinkageSig.Reports.Plots;

/// <summary>One person's symbol in a chart.</summary>
/// <param name="isCopy">Whether it repeats someone, beside a partner whom they cannot be next to.</param>
internal sealed class ChartSymbol(int person, bool isCopy)
{
    public int Person => person;

    public bool IsCopy => isCopy;

    public ChartCouple? Parents { get; set; }

    /// <summary>At most two, since partners stand side by side.</summary>
    public List<ChartCouple> Couples { get; } = [];

    public int Row { get; set; }

    /// <summary>In units of the least distance between two symbols.</summary>
    public double X { get; set; }
}

internal sealed class ChartCouple(ChartSymbol father, ChartSymbol mother, ChartSymbol[] children)
{
    public ChartSymbol Father => father;

    public ChartSymbol Mother => mother;

    public ChartSymbol[] Children => children;

    public double X => (father.X + mother.X) / 2;

    public ChartSymbol PartnerOf(ChartSymbol one) => one == father ? mother : father;
}

/// <summary>Lays a pedigree out in rows, with partners side by side above their children.</summary>
internal sealed class PedigreeChart
{
    private readonly List<ChartSymbol> symbols;

    // [person]: a number that all share whom the couples so far connect.
    private readonly int[] parts;

    public PedigreeChart(Pedigree pedigree)
    {
        symbols = [.. pedigree.People.Select((_, person) => new ChartSymbol(person, false))];
        parts = [.. Enumerable.Range(0, pedigree.Count)];
        Couples =
        [
            .. symbols
                .Where(child => !pedigree[child.Person].IsFounder)
                .OrderBy(child => pedigree.FirstTwin(child.Person))
                .GroupBy(child => (pedigree[child.Person].Father, pedigree[child.Person].Mother))
                .Select(sibs => Join(sibs.Key.Father, sibs.Key.Mother, [.. sibs])),
        ];
        foreach (IGrouping<int, ChartSymbol> part in symbols.GroupBy(PartOf))
        {
            int top = part.Min(symbol => symbol.Row);
            part.ToList().ForEach(symbol => symbol.Row -= top);
        }

        List<ChartSymbol[]>[] rows =
        [
            .. symbols
                .GroupBy(symbol => symbol.Row)
                .OrderBy(row => row.Key)
                .Select(row => row.Select(PartnersOf).DistinctBy(chain => chain[0]).ToList()),
        ];
        ChartOrder.Untangle(rows);
        ChartSpacing.Spread(rows);
        Rows = Array.ConvertAll(rows, row => row.SelectMany(chain => chain).ToArray());
    }

    /// <summary>From the top, each from the left.</summary>
    public ChartSymbol[][] Rows { get; }

    public ChartCouple[] Couples { get; }

    /// <summary>From the leftmost symbol, which is at 0, to the rightmost.</summary>
    public double Span => symbols.Max(symbol => symbol.X);

    /// <summary>Everyone who is tied to a symbol by marriages, from one end to the other.</summary>
    private static ChartSymbol[] PartnersOf(ChartSymbol symbol)
    {
        static List<ChartSymbol> Walk(ChartSymbol from)
        {
            List<ChartSymbol> passed = [];
            for (ChartSymbol? at = from; at is not null; )
            {
                passed.Add(at);
                at = at
                    .Couples.Select(couple => couple.PartnerOf(passed[^1]))
                    .Except(passed)
                    .FirstOrDefault();
            }

            return passed;
        }

        List<ChartSymbol> chain = Walk(Walk(symbol)[^1]);
        if ((chain[0].IsCopy, chain[0].Person).CompareTo((chain[^1].IsCopy, chain[^1].Person)) > 0)
        {
            chain.Reverse();
        }

        return [.. chain];
    }

    private int PartOf(ChartSymbol symbol) =>
        parts[(symbol.IsCopy ? symbol.Couples[0].Children[0] : symbol).Person];

    /// <summary>Couples come from the top down, so their children are tied to nobody yet.</summary>
    private ChartCouple Join(int father, int mother, ChartSymbol[] children)
    {
        int part = parts[children[0].Person];
        Array.ForEach(children, child => (parts[child.Person], child.Row) = (part, 1));
        ChartSymbol first = Attach(father, part, null);
        ChartCouple couple = new(first, Attach(mother, part, first), children);
        couple.Father.Couples.Add(couple);
        couple.Mother.Couples.Add(couple);
        Array.ForEach(children, child => child.Parents = couple);
        return couple;
    }

    /// <summary>Brings a parent, with all their relatives so far, to row 0 of a part.</summary>
    private ChartSymbol Attach(int person, int part, ChartSymbol? partner)
    {
        ChartSymbol own = symbols[person];
        bool closesLoop = parts[person] == part;
        bool fits = !closesLoop || (own.Row == 0 && !PartnersOf(own).Contains(partner));
        if (own.Couples.Count == 2 || !fits)
        {
            symbols.Add(new ChartSymbol(person, isCopy: true));
            return symbols[^1];
        }

        (int old, int shift) = (parts[person], own.Row);
        ChartSymbol[] moved = [.. symbols.Where(one => one != partner && PartOf(one) == old)];
        foreach (ChartSymbol relative in closesLoop ? [] : moved)
        {
            relative.Row -= shift;
            parts[relative.Person] = relative.IsCopy ? parts[relative.Person] : part;
        }

        return own;
    }
}

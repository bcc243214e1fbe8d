using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Reports.Plots;

namespace LinkageSig.Tests;

public class PedigreeChartTests
{
    [Fact]
    public void Any_pedigree_has_partners_side_by_side_above_their_children()
    {
        RandomStream random = new(1);
        for (int trial = 0; trial < 25; trial++)
        {
            Pedigree pedigree = Shapes.Random(random, 1 + random.Next(12));

            PedigreeChart chart = new(pedigree);

            IEnumerable<ChartSymbol> originals = chart
                .Rows.SelectMany(row => row)
                .Where(one => !one.IsCopy);
            Assert.Equal(
                Enumerable.Range(0, pedigree.Count),
                originals.Select(one => one.Person).Order()
            );
            Assert.All(chart.Rows.SelectMany(row => row.Zip(row.Skip(1))), pair =>
                Assert.True(pair.Second.X - pair.First.X > 0.999)
            );
            foreach (ChartSymbol child in originals.Where(one => !pedigree[one.Person].IsFounder))
            {
                (ChartSymbol father, ChartSymbol mother) = (
                    child.Parents!.Father,
                    child.Parents.Mother
                );
                Assert.Equal(pedigree[child.Person].Father, father.Person);
                Assert.Equal(pedigree[child.Person].Mother, mother.Person);
                ChartSymbol[] above = chart.Rows[child.Row - 1];
                Assert.Contains(father, above);
                Assert.Contains(mother, above);
                Assert.Equal(
                    1,
                    Math.Abs(Array.IndexOf(above, father) - Array.IndexOf(above, mother))
                );
            }
        }
    }

    [Fact]
    public void A_marriage_of_cousins_needs_no_repeated_symbol()
    {
        PedigreeChart chart = new(Shapes.Inbred(3));

        Assert.Equal([2, 4, 2, 3], chart.Rows.Select(row => row.Length));
    }
}

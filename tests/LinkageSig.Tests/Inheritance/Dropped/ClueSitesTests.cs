using LinkageSig.Inheritance.Dropped;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using MathNet.Numerics.Statistics;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Inheritance.Dropped;

public class ClueSitesTests
{
    private static readonly Study Study = Of("Sibs3", 1, 0, 10, 20, 30, 40).Affected().Draw();
    private static readonly Descent Descent = new(
        Study.Families[0].Pedigree,
        ChromosomeKind.Autosome
    );

    private static readonly ClueSites Sites = new(
        FamilyLoci.Of(Study, Study.Families[0], 1, Descent, [0, 1, 2, 3, 4])
    );

    [Fact]
    public void Clues_at_every_marker_give_Haldanes_chances_between_them()
    {
        double theta = (1 - Math.Exp(-0.1)) / 2;
        double twice = theta * theta / (theta * theta + (1 - theta) * (1 - theta));
        foreach (int key in Enumerable.Range(0, 20))
        {
            (DroppedDescent dropped, PickChances chances) = Observe(key, 1000, 10, 15);
            byte[] picks = dropped.PicksAt(Places(10, 20));
            foreach (int slot in Descent.Meioses)
            {
                (int left, int right) = (picks[slot], picks[Descent.SlotCount + slot]);
                Assert.Equal(left, chances[slot][0], 1e-6);
                Assert.Equal(left == right ? Math.Abs(left - twice) : 0.5, chances[slot][1], 1e-6);
            }
        }
    }

    [Fact]
    public void The_chances_from_scarce_clues_are_neither_too_bold_nor_too_timid()
    {
        // The error of a conditional expectation is uncorrelated with the expectation itself.
        int slot = Descent.Meioses[0];
        (double Chance, int Pick)[] draws =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(key => Observe(key, 0.3, 17))
                .Select(each =>
                    ((double)each.Chances[slot][0], (int)each.Dropped.PicksAt(Places(17))[slot])
                ),
        ];
        AssertMean(0, draws.Select(draw => (draw.Pick - draw.Chance) * (draw.Chance - 0.5)));
        Assert.InRange(draws.Select(draw => draw.Chance).Variance(), 0.05, 0.2);
    }

    [Fact]
    public void Drawn_vectors_have_each_pick_as_often_as_its_chance_says()
    {
        const int Draws = 64;
        PickChances chances = Observe(1, 0.3, 0, 7, 22, 40).Chances;
        PickRows[] drawn = chances.Draw(Draws, new RandomStream(1));
        foreach (int slot in Descent.Meioses)
        {
            foreach (int point in Enumerable.Range(0, 4))
            {
                double share = drawn.Average(rows => PickRows.Pick(rows[point], slot));
                Assert.Equal(chances[slot][point], share, 1.0 / Draws);
            }
        }
    }

    private static BySex[] Places(params double[] positions) =>
        Array.ConvertAll(positions, ChromosomeModel.Autosome.Locate);

    private static (DroppedDescent Dropped, PickChances Chances) Observe(
        int key,
        double rate,
        params double[] positions
    )
    {
        DroppedDescent dropped = new(Descent, ChromosomeModel.Autosome, (0, 40), (ulong)key);
        byte[] path = dropped.PicksAt(Sites.Places);
        return (dropped, Sites.Observe(path, rate, Places(positions), slot => new(key, slot)));
    }
}

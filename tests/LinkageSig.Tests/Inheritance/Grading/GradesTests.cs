using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Inheritance.Grading;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Inheritance.Grading;

public class GradesTests
{
    [Fact]
    public void A_scale_keeps_the_mean_and_gives_the_rarest_values_grades_of_their_own()
    {
        float[] values = [.. Enumerable.Range(1, 100_000).Select(rank => 1e5f / rank - 20)];
        GradeScale scale = new(values, []);
        Assert.InRange(scale.Count, 10, 40);
        Assert.Equal(
            values.Average(),
            scale.Values.Zip(scale.Probabilities, (v, p) => v * p).Sum(),
            1e-4
        );
        Assert.InRange(scale.Probabilities[^1], 1e-5, 2.1e-5);
        Assert.All(values.CountBy(scale.GradeOf), grade =>
            Assert.Equal(scale.Probabilities[grade.Key], grade.Value / 1e5, 1e-12)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_vector_forced_on_a_whole_pedigree_has_its_own_score_there(bool onX)
    {
        RandomStream random = new(1);
        ChromosomeModel model = onX ? ChromosomeModel.X : ChromosomeModel.Autosome;
        Pedigree[] pedigrees =
        [
            Shapes.Cousins(3, 3),
            .. Enumerable.Range(0, 30).Select(_ => Shapes.Random(random, 7)),
        ];
        foreach (Pedigree pedigree in pedigrees)
        {
            // The first couple are untyped, so the shape may drop them or let them change places.
            bool[] typed = [.. Enumerable.Range(0, pedigree.Count).Select(person => person >= 2)];
            int[] affected =
            [
                .. Enumerable.Range(0, pedigree.Count).TakeLast(5).Where(i => i >= 2),
            ];
            FamilyRole role = new(0, FamilyRole.Marks(pedigree, affected)) { LabelsSayAll = true };
            FamilyShape shape = FamilyShape.Of(pedigree, typed, role, model.Kind);
            Descent descent = new(shape.Pedigree, model.Kind);
            InheritanceSpace space = new(descent, shape.Couples);
            VectorPicks vectors = new(space, shape.Couples);
            ShapeMeioses meioses = new(
                descent,
                shape,
                new Family("F", pedigree, [], Genotypes.None)
            );
            for (int trial = 0; trial < 20; trial++)
            {
                int vector = random.Next(space.Count);
                var picks = new byte[descent.SlotCount];
                vectors.Expand(vector, random, picks);
                DroppedDescent whole = new(
                    new(pedigree, model.Kind),
                    model,
                    (0, 200),
                    random.NextBits()
                );
                meioses.Force(whole, 120, picks);
                BySex[] place = [new(120, 120)];
                Assert.Equal(
                    Score(descent, picks, [.. affected.Select(i => shape.People.IndexOf(i))]),
                    Score(whole.Descent, whole.PicksAt(place), affected),
                    1e-9
                );
                Assert.Equal(vector, vectors.Compress(meioses.PicksAt(whole, place)));
            }
        }
    }

    [Fact]
    public void Dropped_crossovers_follow_the_map_of_each_sex()
    {
        ChromosomeModel model = ChromosomeModel.WithTwoMaps([0, 30], [new(0, 0), new(50, 10)]);
        Descent descent = new(Shapes.Sibs(1), model.Kind);
        byte[][] paths =
        [
            .. Enumerable
                .Range(0, 10_000)
                .Select(key => new DroppedDescent(descent, model, (0, 30), (ulong)key))
                .Select(dropped => dropped.PicksAt([model.Locate(0), model.Locate(30)])),
        ];
        double Crossed(int slot) => paths.Average(picks => picks[slot] ^ picks[6 + slot]);
        AssertChance(Haldane.RecombinationFraction(10), Crossed(4), paths.Length);
        AssertChance(Haldane.RecombinationFraction(50), Crossed(5), paths.Length);
    }

    private static double Score(Descent descent, byte[] picks, int[] people)
    {
        var strands = new int[descent.SlotCount];
        descent.Trace(picks, strands);
        int[] carried = [.. people.SelectMany(i => new[] { strands[2 * i], strands[2 * i + 1] })];
        return SharingScore.Of(Statistic.NplAll)(descent, people)(carried);
    }
}

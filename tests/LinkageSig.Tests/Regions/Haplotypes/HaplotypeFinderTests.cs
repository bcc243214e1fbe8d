using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;

namespace LinkageSig.Tests;

public class HaplotypeFinderTests
{
    [Theory]
    [InlineData("Inbred5", false, LinkageEngine.Exact)]
    [InlineData("Sibs8", true, LinkageEngine.Exact)]
    [InlineData("Kindred30", false, LinkageEngine.Sampled)]
    public void The_true_crossovers_are_found_on_an_array_with_errors(
        string shape,
        bool isOnX,
        LinkageEngine engine
    )
    {
        ChromosomeKind kind = isOnX ? ChromosomeKind.X : ChromosomeKind.Autosome;
        KnownDescent known = KnownDescent.Draw(shape, 0, 60, kind, new RandomStream(1));

        FamilyHaplotypes found = known.Find(Work.Default, engine);

        // One in forty is missed or false, so two of a dozen would be unlikely.
        int[] reported = [.. Enumerable.Range(0, found.Path.Crossovers.Length)];
        Crossover[] revealed = known.Revealed();
        Assert.True(revealed.Length >= 3);
        Assert.InRange(
            revealed.Count(truth => !reported.Any(one => KnownDescent.Matches(found, one, truth))),
            0,
            1
        );
        Assert.InRange(
            reported.Count(one =>
                !known.Truth.Crossovers.Any(truth => KnownDescent.Matches(found, one, truth))
            ),
            0,
            1
        );
    }

    [Fact]
    public void Segments_cover_each_strand_and_are_the_same_on_any_threads()
    {
        KnownDescent known = KnownDescent.Draw(
            "Inbred3",
            0,
            40,
            ChromosomeKind.Autosome,
            new RandomStream(2)
        );
        Segment[] On(int threads) =>
            known.Find(new Work { Threads = threads }, LinkageEngine.Sampled).Segments;

        Segment[] segments = On(1);

        static object Facts(Segment one) => (one.Slot, one.Strand, one.End, one.Doubts.Certainty);
        Assert.Equal(segments.Select(Facts), On(3).Select(Facts));
        Chromosome chromosome = known.Study.Chromosomes[0];
        Assert.All(segments.GroupBy(one => one.Slot), strand =>
            Assert.Equal(
                strand.Select(one => one.End).Prepend(chromosome.Start),
                strand.Select(one => one.Start).Append(chromosome.End)
            )
        );
    }
}

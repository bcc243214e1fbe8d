using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance;

public class DescentChainTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 18)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_likelihood_and_the_best_path_are_those_of_enumeration(int seed)
    {
        RandomStream random = new(seed);
        Pedigree pedigree = Shapes.Random(random, 1 + seed % 4);
        Study study = ModelSample.Of(
            random,
            [pedigree],
            (ChromosomeKind)(seed % 3),
            2,
            isNoisy: seed % 2 == 1
        );
        PlainChain plain = new(study, study.Families[0]);
        IDescentChain chain = ChainOf(study);
        (double total, double best) = plain.LogLikelihoods();

        Assert.Equal(total, chain.LogLikelihood(Work.Default)!.Value, 1e-4);
        Assert.Equal(best, plain.LogChance(Vectors(chain.BestPath(Work.Default))), 1e-4);
    }

    [Fact]
    public void Sampled_paths_follow_the_posterior()
    {
        const int Draws = 1500;
        RandomStream random = new(3);
        Study study = ModelSample.Of(
            random,
            [Shapes.Cousins(1, 1)],
            ChromosomeKind.AutosomeWithTwoMaps
        );
        PlainChain plain = new(study, study.Families[0]);
        IDescentChain chain = ChainOf(study);
        DescentPath[] paths = chain.SamplePaths(Draws, random, Work.Default);
        foreach ((int locus, Marker marker) in study.Markers.Index())
        {
            double[] posterior = plain.At(marker.Position);
            foreach ((int, int) pair in new[] { (2, 3), (6, 7), (0, 7) })
            {
                double mean = plain.Expect(posterior, strands => PlainChain.Sharing(strands, pair));
                double square = plain.Expect(posterior, strands =>
                    Math.Pow(PlainChain.Sharing(strands, pair), 2)
                );
                double sampled = paths.Average(path =>
                    PlainChain.Sharing(path.StrandsAt(locus), pair)
                );
                Assert.Equal(
                    mean,
                    sampled,
                    4 * Math.Sqrt(Math.Max(0, square - mean * mean) / Draws) + 1e-3
                );
            }
        }
    }

    private static IDescentChain ChainOf(Study study) =>
        Ibd.Source(study)
            .Chain(study.Families[0], 1, Enumerable.Range(0, study.Families[0].Pedigree.Count));

    /// <summary>As the plain chain numbers them, where a son's X takes his second bit.</summary>
    internal static int[] Vectors(DescentPath path)
    {
        Descent descent = path.Descent;
        int[] children = [.. descent.Meioses.Select(slot => slot / 2).Distinct()];
        int BitOf(int slot) =>
            2 * Array.IndexOf(children, slot / 2) + (descent.IsMaternal(slot) ? 1 : 0);
        return Array.ConvertAll(path.Picks, picks =>
            descent.Meioses.Sum(slot => picks[slot] << BitOf(slot))
        );
    }
}

using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// The traits' own residuals dealt out again, with the IBD fixed. That is loaded once for all the
/// replicates, and may be exact, sampled or imported.
/// </summary>
internal sealed class ResidualResampler : Resampler
{
    private readonly Dictionary<Phenotypes, ResidualShuffle> shuffles = [];
    private readonly ChromosomeData[] observed;
    private readonly double[] inflations;

    // Those of a family who have any of the traits, ascending.
    private readonly Dictionary<(Study Study, int Family), int[]> measured = [];

    public ResidualResampler(NullRequest request, Work work)
        : base(NullMethod.Residuals, request)
    {
        foreach ((Scan scan, _) in Scans)
        {
            foreach (Phenotypes trait in scan.Analysis.Measurements.Except(shuffles.Keys).ToArray())
            {
                shuffles[trait] = new(trait, scan.Plan.Options.Quantitative, work.Inner());
            }
        }

        foreach (Phenotypes trait in shuffles.Keys)
        {
            foreach (MeasuredFamily family in trait.Families)
            {
                int[] others = measured.GetValueOrDefault((trait.Study, family.Index), []);
                measured[(trait.Study, family.Index)] = [.. others.Union(family.People).Order()];
            }
        }

        inflations = [.. Scans.Select(selection => selection.Scan.Analysis.Inflation(work))];
        observed = LoadObserved(work);
    }

    protected override void Raise(double[] maxima, int replicate, Analysis?[] analyses, Work work)
    {
        Phenotypes Redraw(Phenotypes trait) =>
            shuffles[trait]
                .Draw(
                    (family, scores) =>
                        Turn(
                            scores,
                            family.People,
                            measured[(trait.Study, family.Index)],
                            new RandomStream(Seed, replicate, family.Index)
                        )
                );

        Analysis?[] refitted = Array.ConvertAll(analyses, each => each?.Refit(Redraw, work));
        for (int p = 0; p < Parts.Length; p++)
        {
            work.ThrowIfCancelled();
            Parts[p].Raise(maxima, observed[p], refitted, Scale, work);
        }

        // Gene dropping would hold the phenotypes fixed, and with them the variance of the score.
        // Each replicate is brought to that variance, so that the two methods agree study by study.
        for (int selection = 0; selection < maxima.Length; selection++)
        {
            if (refitted[selection] is { } analysis)
            {
                maxima[selection] *= inflations[selection] / analysis.Inflation(work);
            }
        }
    }

    /// <summary>
    /// All of a family's traits take one rotation, which keeps their correlation. A trait that lacks
    /// some people still has a uniform direction among its own, and only its length needs restoring.
    /// </summary>
    private static double[] Turn(double[] scores, int[] own, int[] everyone, RandomStream random)
    {
        int[] places = Array.ConvertAll(own, person => Array.BinarySearch(everyone, person));
        var padded = new double[everyone.Length];
        for (int i = 0; i < places.Length; i++)
        {
            padded[places[i]] = scores[i];
        }

        RandomRotation.Apply(padded, random);
        double[] turned = Array.ConvertAll(places, place => padded[place]);
        double squares = SmallMatrix.Dot(turned, turned);
        double stretch = squares > 0 ? Math.Sqrt(SmallMatrix.Dot(scores, scores) / squares) : 0;
        return Array.ConvertAll(turned, score => stretch * score);
    }
}

using LinkageSig.Numerics;
using LinkageSig.Significance.Analytic;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Validation;

/// <summary>
/// Feng, Chen and Thompson's section 3: the mixture (8), fitted again to simulated maxima, on
/// their chromosomes and on longer ones.
/// </summary>
internal static class Feng
{
    private const int Pairs = 500;
    private const int Chromosomes = 10_000;
    private const int TestChromosomes = 50_000;

    public static IEnumerable<Table> Measure(Run run)
    {
        Dictionary<int, double[]> maxima = Enumerable
            .Range(1, 30)
            .ToDictionary(tens => 10 * tens, tens => Maxima(run, "fit", 10 * tens, Chromosomes));
        Table coefficients = new(
            "**Coefficients of (8).** The last column is the gap in log likelihood between "
                + "EM and a general optimiser.",
            "Fit",
            "a₂",
            "a₃",
            "b₂",
            "c₂",
            "Difference"
        );
        List<(string Name, MixtureSlopes Slopes)> fits = [];
        void Add(string name, MixtureSlopes slopes, string difference)
        {
            fits.Add((name, slopes));
            double[] values = [slopes.A2, slopes.A3, slopes.B2, slopes.C2];
            coefficients.Add([name, .. values.Select(value => $"{value:0.0000}"), difference]);
        }

        Add("Printed", MixtureSlopes.Printed, "");
        foreach ((int least, int most) in new[] { (10, 150), (10, 300), (160, 300) })
        {
            MixtureFit fit = new(maxima.Where(sample => sample.Key >= least && sample.Key <= most));
            MixtureSlopes slopes = fit.ByEm();
            double difference =
                fit.LogLikelihood(slopes)
                - new[] { MixtureSlopes.Printed, slopes }.Max(start =>
                    fit.LogLikelihood(fit.BySimplex(start))
                );
            Add($"{least}–{most} cM", slopes, $"{Math.Abs(difference):0.00}");
        }

        return [coefficients, Tails(run, fits)];
    }

    private static Table Tails(Run run, List<(string Name, MixtureSlopes Slopes)> fits)
    {
        Table table = new(
            "**Each fit's p-values at the 5% and 0.2% points of new chromosomes,** with "
                + "the mean and variance of their positive maxima.",
            ["Length in cM", "Mean", "Variance", .. fits.Select(fit => fit.Name)]
        );
        foreach (int length in (int[])[50, 100, 150, 200, 280])
        {
            double[] maxima = Maxima(run, "test", length, TestChromosomes);
            (double mean, double variance) = maxima.Where(maximum => maximum > 0).MeanVariance();
            (double usual, double far) = (maxima.Quantile(0.95), maxima.Quantile(0.998));
            IEnumerable<string> tails = fits.Select(fit => new TriangleMixture(length)
                {
                    Slopes = fit.Slopes,
                })
                .Select(mixture => $"{mixture.Tail(usual):0.000}, {mixture.Tail(far):0.0000}");
            table.Add([$"{length}", $"{mean:0.00}", $"{variance:0.00}", .. tails]);
        }

        return table;
    }

    private static double[] Maxima(Run run, string purpose, int length, int count)
    {
        string design = $"{purpose} {length} cM";
        int seed = run.SeedOf(design);
        TriangleProcess process = new(Pairs, new Genome([length]).MarkersEvery(1));
        return run.Each(design, Math.Max(1000, run.Scaled(count)), (replicate, _) =>
            process.Maximum(new RandomStream(seed, replicate))
        );
    }
}

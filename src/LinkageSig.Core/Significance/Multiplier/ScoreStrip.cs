using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// A few positions of one analysis, standardised and laid out for <see cref="ProductKernel"/>.
/// </summary>
/// <remarks>
/// With one component, a column is signed so that its positive side is tested, and its product is
/// the Z of that position.
/// </remarks>
internal sealed class ScoreStrip
{
    public const int Width = ProductKernel.Columns;

    public ScoreStrip(
        ReadOnlySpan<ScoreSite> sites,
        Cone cone,
        StatisticScale scale,
        ClusterScores scores
    )
    {
        int components = cone.Dimension;
        Columns = new float[components][];
        for (int component = 0; component < components; component++)
        {
            // Pinned, so that the collector never copies them.
            Columns[component] = GC.AllocateArray<float>(scores.Count * Width, pinned: true);
        }

        Sites = new StripSite[sites.Length];
        for (int s = 0; s < sites.Length; s++)
        {
            scores.Load(sites[s]);
            double[] variance = scores.Variance(sites[s], scale);
            ConeProjector projector = cone.At(variance, sites[s].Slope);
            var units = new double[components];
            for (int component = 0; component < components; component++)
            {
                units[component] = Math.Sqrt(
                    Math.Max(0, variance[component * components + component])
                );
            }

            bool above = components > 1 || projector.Statistic(units) > 0;
            bool below = components == 1 && projector.Statistic([-units[0]]) > 0;
            double sign =
                above ? 1
                : below ? -1
                : 0;
            double squares = 0;
            for (int component = 0; component < components; component++)
            {
                squares += Fill(
                    Columns[component],
                    s,
                    scores.Component(component),
                    units[component] > 0 ? sign / units[component] : 0
                );
            }

            Sites[s] = new StripSite(projector, units, above && below, Math.Sqrt(squares));
            HasTwoSidedSite |= above && below;
        }
    }

    /// <summary>[component][cluster × Width + site]</summary>
    public float[][] Columns { get; }

    public StripSite[] Sites { get; }

    public bool HasTwoSidedSite { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Fill(
        float[] columns,
        int site,
        ReadOnlySpan<double> scores,
        double factor
    )
    {
        double squares = 0;
        for (int cluster = 0; cluster < scores.Length; cluster++)
        {
            double value = scores[cluster] * factor;
            columns[cluster * Width + site] = (float)value;
            squares += value * value;
        }

        return squares;
    }
}

/// <param name="Units">[component]: what the column was divided by.</param>
/// <param name="IsTwoSided">For one component: whether both signs count.</param>
/// <param name="Deviation">
/// For one component: the standard deviation of its Z, which is 1 unless V comes from a model.
/// </param>
internal sealed record StripSite(
    ConeProjector Projector,
    double[] Units,
    bool IsTwoSided,
    double Deviation
);

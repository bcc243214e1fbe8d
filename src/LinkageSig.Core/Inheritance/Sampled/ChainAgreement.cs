namespace LinkageSig.Inheritance.Sampled;

/// <summary>When a family's chains agree well enough on a likelihood ratio.</summary>
internal static class ChainAgreement
{
    // The standard error of a family's LOD at which its chains may stop.
    private const double Tolerance = 0.025;

    /// <summary>The largest error in the LOD, in tolerances. A LOD below 0 may be less precise.</summary>
    /// <param name="pool">Gives the ratios of some chains along the grid.</param>
    public static double OfRatios<TTally>(TTally[] chains, Func<TTally[], double[]> pool) =>
        ByPosition(chains, pool).Max();

    public static double[] ByPosition<TTally>(TTally[] chains, Func<TTally[], double[]> pool)
    {
        double[] Lods(int? leftOut) =>
            Array.ConvertAll(pool(Sampling.Without(chains, leftOut)), ratio =>
                Math.Log10(Math.Max(ratio, 1e-17))
            );

        double[][] withoutEach = [.. chains.Select((_, chain) => Lods(chain))];
        return
        [
            .. Lods(null)
                .Select(
                    (lod, point) =>
                        Sampling.Error(Array.ConvertAll(withoutEach, lods => lods[point]))
                        / Allowed(lod)
                ),
        ];
    }

    private static double Allowed(double lod) =>
        lod < 0 ? Tolerance - lod / 4 + lod * lod / 10 : Tolerance;
}

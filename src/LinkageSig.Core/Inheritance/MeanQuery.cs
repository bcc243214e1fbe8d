namespace LinkageSig.Inheritance;

/// <summary>
/// A prepared request for the expectation of a function of descent. Threads may share it.
/// </summary>
internal sealed class MeanQuery(IMeanSource[] sources)
{
    /// <summary>
    /// The families whose phenotypes cannot arise under their trait locus, ascending.
    /// </summary>
    public int[] Impossible =>
        [.. sources.SelectMany(source => source.Impossible).SelectMany(g => g.Families).Order()];

    /// <param name="withDistributions">
    /// Whether <see cref="FamilyMeans.NewTiltedSum"/> is needed.
    /// </param>
    public FamilyMeans Compute(Evidence evidence, bool withDistributions, Work work) =>
        new(Array.ConvertAll(sources, source => source.Compute(evidence, withDistributions, work)));
}

using LinkageSig.Inheritance.Grading;
using LinkageSig.Inheritance.Sampled;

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

    /// <summary>The grades of every group, or null if some have none.</summary>
    public Grades[]? Grade(Work work)
    {
        IReadOnlyList<Grades>?[] parts = Array.ConvertAll(sources, source => source.Grade(work));
        return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
    }

    /// <summary>The most that markers could make of each family's value, in no order.</summary>
    public float[]? Highest(Work work) =>
        Grade(work)
            ?.SelectMany(each => each.Function.Group.Members, (each, _) => (float)each.Highest)
            .ToArray();

    /// <param name="withDistributions">
    /// Whether <see cref="FamilyMeans.NewTiltedSum"/> is needed.
    /// </param>
    public FamilyMeans Compute(Evidence evidence, bool withDistributions, Work work)
    {
        IMeans From(IMeanSource source)
        {
            IMeans Anew() => source.Compute(evidence, withDistributions, work);
            return evidence.Sampling is { } kept && source is not SampledMeanSource
                ? kept.Keep(source, Anew)
                : Anew();
        }

        return new FamilyMeans(Array.ConvertAll(sources, From), evidence.Sampling is null);
    }
}

using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>
/// One family's inheritance along one chromosome, given its markers. For one thread.
/// </summary>
internal interface IDescentChain
{
    /// <summary>log P(genotypes). A locus that no descent explains is left out.</summary>
    /// <returns>Null from a chain that only samples.</returns>
    double? LogLikelihood(Work work);

    /// <summary>A draw from the distribution given the genotypes.</summary>
    DescentPath SamplePath(RandomStream random, Work work);

    /// <summary>Several such draws, which a chain may make for much less than one by one.</summary>
    DescentPath[] SamplePaths(int count, RandomStream random, Work work) =>
        [.. Enumerable.Range(0, count).Select(_ => SamplePath(random, work))];

    /// <summary>The likeliest path. Where several are as likely, it is one of them.</summary>
    DescentPath BestPath(Work work);
}

/// <summary>The outcome of every meiosis at each of a chromosome's loci.</summary>
/// <param name="People">[person in <paramref name="Descent"/>]: their place in the family.</param>
/// <param name="Picks">[locus][slot], as <see cref="Descent.Trace"/> takes them.</param>
internal sealed record DescentPath(Descent Descent, int[] People, byte[][] Picks)
{
    /// <summary>[slot]: the founder strand there.</summary>
    public int[] StrandsAt(int locus)
    {
        var strands = new int[Descent.SlotCount];
        Descent.Trace(Picks[locus], strands);
        return strands;
    }
}

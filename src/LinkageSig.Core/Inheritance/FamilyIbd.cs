using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>
/// What an analysis wants beyond the proportion of alleles that each pair shares.
/// </summary>
[Flags]
internal enum IbdDetail
{
    Sharing = 0,
    Both = 1,
    None = 2,
    Covariance = 4,
}

/// <summary>
/// The people whose pairwise IBD an analysis needs, as [family][k] = person, and what it needs of
/// them.
/// </summary>
internal sealed record IbdRequest(IReadOnlyList<int[]> People, IbdDetail Detail)
{
    /// <summary>One request that covers them all, or null when there is none.</summary>
    public static IbdRequest? Union(IEnumerable<IbdRequest?> requests)
    {
        IbdRequest[] all = [.. requests.OfType<IbdRequest>()];
        int[] PeopleIn(int family) =>
            [.. all.SelectMany(request => request.People[family]).Distinct().Order()];
        return all.Length == 0
            ? null
            : new IbdRequest(
                [.. Enumerable.Range(0, all[0].People.Count).Select(PeopleIn)],
                all.Aggregate(IbdDetail.Sharing, (detail, request) => detail | request.Detail)
            );
    }
}

/// <summary>One family's pairwise IBD along one grid. Each row runs over the positions.</summary>
/// <param name="Pairs">
/// The requested pairs whose sharing can vary, with First ≤ Second; an inbred person pairs with
/// themself. Every other requested pair shares exactly what the pedigree predicts. The list is the
/// same on every chromosome of one kind.
/// </param>
/// <param name="Sharing">
/// [pair]: π, twice the kinship given the markers. Without inbreeding it is P1/2 + P2.
/// </param>
internal sealed record FamilyIbd(IReadOnlyList<(int First, int Second)> Pairs, float[][] Sharing)
{
    /// <summary>On X, π is expected to be twice the kinship there.</summary>
    public ChromosomeKind Kind { get; init; }

    /// <summary>[pair]: P(two alleles shared).</summary>
    public float[][]? Both { get; init; }

    /// <summary>[pair]: P(no allele shared).</summary>
    public float[][]? None { get; init; }

    /// <summary>
    /// [Pedigree.PairIndex(a, b)] for pairs a and b: the prior covariance of their π, less the
    /// posterior one. This estimates the covariance of the imputed π.
    /// </summary>
    public float[][]? ImputedCovariance { get; init; }

    /// <summary>The prior covariance of π, indexed in the same way.</summary>
    public double[]? PriorCovariance { get; init; }

    /// <summary>A sampled family has this in place of the two covariances.</summary>
    public IImputedVariance? ImputedVariance { get; init; }

    /// <summary>Of a sampled family's chains: their error, over what is aimed for.</summary>
    public double Disagreement { get; init; }
}

internal interface IImputedVariance
{
    /// <summary>[pair]: the variance of its π.</summary>
    IReadOnlyList<double> PriorOfPairs { get; }

    /// <summary>The variance of Σ w π, which fully informative markers would give.</summary>
    double PriorOf(double[] weights);

    /// <summary>[position]: the variance of Σ w π̂, with a weight for each of a family's pairs.</summary>
    float[] Of(double[] weights);
}

/// <summary>Pairwise IBD for every family of a study, in its order, along one grid.</summary>
/// <param name="Information">
/// The entropy information content at each position, when asked for and known.
/// </param>
internal sealed record StudyIbd(IReadOnlyList<FamilyIbd> Families, double[]? Information = null);

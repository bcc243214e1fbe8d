using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Pairwise IBD among each group's labelled people, as the mean of sampled paths.</summary>
internal sealed class SampledPairs(
    SampledProvider provider,
    IReadOnlyList<ShapeGroup> groups,
    IbdDetail detail
) : IPairSource
{
    private readonly (Prepared Prepared, FamilyShape Member)[] families =
    [
        .. groups
            .Select(group => Prepare(group, detail))
            .SelectMany(
                prepared => prepared.Group.Members,
                (prepared, member) => (prepared, member)
            ),
    ];

    public Entropy? Compute(Evidence evidence, FamilyIbd[] byFamily, Work work)
    {
        SampledProvider.ForEachFamily(
            families.Length,
            (index, own) =>
            {
                ((ShapeGroup group, (int, int)[] pairs, PriorSharing? prior), FamilyShape member) =
                    families[index];
                SharingTally[] chains = provider.Sample(
                    this,
                    group,
                    member,
                    evidence,
                    bridge => new SharingTally(group.Descent, bridge, pairs, detail),
                    own
                );
                byFamily[member.Role.Family] = SharingTally.Pool(
                    chains,
                    member.InFamily(pairs)
                ) with
                {
                    ImputedVariance = prior is null
                        ? null
                        : new SampledVariance(pairs, prior, [.. chains.SelectMany(c => c.Kept)]),
                    Disagreement = chains.Length > 1 ? SharingTally.Disagreement(chains) : 0,
                };
            },
            work
        );
        return null;
    }

    private static Prepared Prepare(ShapeGroup group, IbdDetail detail)
    {
        Descent descent = group.Descent;
        bool CanShare((int First, int Second) pair) =>
            descent.Kind.Kinship(descent.Pedigree, pair.First, pair.Second) > 0
            && !(pair.First == pair.Second && descent.IsHemizygous(pair.First));

        (int, int)[] pairs = [.. descent.Pedigree.VaryingPairs(group.Labelled).Where(CanShare)];
        bool needsPrior = detail.HasFlag(IbdDetail.Covariance);
        return new Prepared(group, pairs, needsPrior ? new PriorSharing(descent, pairs) : null);
    }

    private sealed record Prepared(ShapeGroup Group, (int, int)[] Pairs, PriorSharing? Prior);
}

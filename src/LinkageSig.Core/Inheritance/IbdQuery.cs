using LinkageSig.Inheritance.Sampled;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>A prepared request for pairwise IBD. Threads may share it.</summary>
internal sealed class IbdQuery(IPairSource[] sources, ChromosomeKind kind)
{
    private static readonly FamilyIbd NoPairs = new([], [])
    {
        Both = [],
        None = [],
        ImputedCovariance = [],
        PriorCovariance = [],
    };

    public StudyIbd Compute(Evidence evidence, Work work)
    {
        var byFamily = new FamilyIbd[evidence.Families.Count];
        Array.Fill(byFamily, NoPairs);
        Entropy?[] ComputeOf(bool sampled) =>
            [
                .. sources
                    .Where(source => source is SampledPairs == sampled)
                    .Select(source => source.Compute(evidence, byFamily, work)),
            ];

        // What is not sampled stays the same as chains run on, or are left out.
        (Entropy?[], FamilyIbd[]) Certain() => (ComputeOf(sampled: false), byFamily);
        (Entropy?[] entropies, FamilyIbd[] certain) = evidence.Sampling?.Keep(this, Certain)
            ?? Certain();
        byFamily = [.. certain];
        entropies = [.. entropies, .. ComputeOf(sampled: true)];
        if (kind == ChromosomeKind.X)
        {
            byFamily = Array.ConvertAll(byFamily, ibd => ibd with { Kind = kind });
        }

        return new StudyIbd(byFamily, Entropy.Information(entropies));
    }
}

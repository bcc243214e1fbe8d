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
        Entropy?[] entropies = Array.ConvertAll(sources, source =>
            source.Compute(evidence, byFamily, work)
        );
        if (kind == ChromosomeKind.X)
        {
            byFamily = Array.ConvertAll(byFamily, ibd => ibd with { Kind = kind });
        }

        return new StudyIbd(byFamily, Entropy.Information(entropies));
    }
}

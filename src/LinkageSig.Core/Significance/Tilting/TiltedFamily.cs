using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Significance.Tilting;

/// <summary>A family whose inheritance is tilted.</summary>
/// <param name="Group">The place of its group among those that were offered.</param>
/// <param name="ByPath">
/// Whether it is weighed by its dropped inheritance, because its own markers do not give the
/// likelihood ratio of all that was simulated. That is as exact, but noisier where markers are weak.
/// </param>
internal sealed record TiltedFamily(
    int Index,
    int Group,
    FamilyShape Shape,
    ShapeMeioses Meioses,
    bool ByPath
)
{
    /// <summary>
    /// Every member of the groups, but for a piece of a split pedigree that shares a meiosis with a
    /// larger piece: one meiosis cannot follow two tilts.
    /// </summary>
    /// <param name="followed">Families that must be weighed by their paths.</param>
    public static TiltedFamily[] Of(
        Study study,
        IReadOnlyList<ShapeGroup> groups,
        IReadOnlySet<int> followed
    )
    {
        bool hasUniqueAlleles = study.Markers.All(marker => marker.Alleles is UniqueAlleles);
        HashSet<(string Cluster, int Slot)> taken = [];
        List<TiltedFamily> tilted = [];
        foreach ((int g, ShapeGroup group) in groups.Index().OrderBy(g => -g.Item.Descent.Bits))
        {
            foreach (FamilyShape member in group.Members)
            {
                int index = member.Role.Family;
                Family family = study.Families[index];
                ShapeMeioses meioses = new(group.Descent, member, family);
                (string, int)[] slots = [.. meioses.Slots.Select(slot => (family.Cluster, slot))];
                if (taken.Overlaps(slots))
                {
                    continue;
                }

                // The engine does not know that unique alleles never repeat among the founders.
                bool byPath =
                    family.Origin is not null
                    || followed.Contains(index)
                    || (hasUniqueAlleles && !AreFoundersKnown(family));
                taken.UnionWith(slots);
                tilted.Add(new TiltedFamily(index, g, member, meioses, byPath));
            }
        }

        return [.. tilted];
    }

    /// <summary>[position × slots + slot of its shape].</summary>
    public byte[] PathIn(IReadOnlyList<Family> families, BySex[] places) =>
        Meioses.PicksAt(families[Index].Dropped!, places);

    private static bool AreFoundersKnown(Family family) =>
        Enumerable
            .Range(0, family.Pedigree.Count)
            .Where(person => family.Pedigree[person].IsFounder)
            .All(founder =>
                Enumerable
                    .Range(0, family.Genotypes.MarkerCount)
                    .All(marker => family.Genotypes[marker, founder] != GenotypeCode.Missing)
            );
}

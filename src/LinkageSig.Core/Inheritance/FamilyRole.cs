using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>What one family is to an analysis.</summary>
/// <param name="Labels">
/// [person]: 0 for someone the analysis does not ask about; otherwise any code, such as 1 for
/// affected.
/// </param>
/// <param name="Weight">Families that differ in it never share a group.</param>
internal sealed record FamilyRole(int Family, int[] Labels, double Weight = 1)
{
    /// <summary>
    /// Whether the analysis treats people with one label alike, as a score does. Pairwise IBD
    /// tells them apart.
    /// </summary>
    public bool LabelsSayAll { get; init; }

    public static FamilyRole Marking(Study study, int family, IEnumerable<int> people) =>
        new(family, Marks(study.Families[family].Pedigree, people));

    /// <summary>Labels of 1 for these people, and 0 for the rest.</summary>
    public static int[] Marks(Pedigree pedigree, IEnumerable<int> people)
    {
        var labels = new int[pedigree.Count];
        foreach (int person in people)
        {
            labels[person] = 1;
        }

        return labels;
    }
}

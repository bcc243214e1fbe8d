using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>Families with one shape, labels and weight, which share all that is prepared.</summary>
/// <param name="Descent">Groups of one shape have the same object.</param>
/// <param name="Labels">[person in the shape].</param>
internal sealed record ShapeGroup(
    Descent Descent,
    int[] Labels,
    double Weight,
    FamilyShape[] Members
)
{
    /// <summary>The people with a label.</summary>
    public int[] Labelled =>
        [.. Enumerable.Range(0, Labels.Length).Where(person => Labels[person] != 0)];

    /// <summary>The members' indexes in the study.</summary>
    public IEnumerable<int> Families => Members.Select(member => member.Role.Family);

    /// <summary>
    /// [person in the shape]: whether markers can tell anything of their own meioses, because they
    /// or a descendant are typed in some member.
    /// </summary>
    public bool[] SeenPeople(Study study)
    {
        bool IsTyped(int person) =>
            Members.Any(member =>
                study.Families[member.Role.Family].IsTyped(member.People[person])
            );
        int[] seen = Descent.Pedigree.WithAncestors(
            Enumerable.Range(0, Labels.Length).Where(IsTyped)
        );
        return [.. Enumerable.Range(0, Labels.Length).Select(person => seen.Contains(person))];
    }

    public static ShapeGroup[] Of(Study study, IEnumerable<FamilyRole> roles, ChromosomeKind kind)
    {
        ILookup<string, FamilyShape> byShape = roles
            .Select(role => FamilyShape.Of(study.Families[role.Family], role, kind))
            .ToLookup(shape => $"{kind.Shape(shape.Pedigree)}|{string.Join(',', shape.Couples)}");
        List<ShapeGroup> groups = [];
        foreach (IGrouping<string, FamilyShape> alike in byShape)
        {
            Descent descent = new(alike.First().Pedigree, kind);
            groups.AddRange(
                alike
                    .GroupBy(shape => $"{string.Join(',', shape.Labels)};{shape.Role.Weight:R}")
                    .Select(same => same.ToArray())
                    .Select(same => new ShapeGroup(
                        descent,
                        same[0].Labels,
                        same[0].Role.Weight,
                        same
                    ))
            );
        }

        return [.. groups];
    }
}

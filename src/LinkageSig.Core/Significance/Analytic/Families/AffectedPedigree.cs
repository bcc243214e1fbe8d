using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The affected members of a family with their ancestors: all that a sharing score depends on.
/// </summary>
/// <remarks>
/// On an autosome, sex is the role as a parent, so mothers are female whatever the file said, and
/// everyone else is male. On X, nobody of unknown sex counts as affected.
/// </remarks>
internal sealed record AffectedPedigree(
    Pedigree Pedigree,
    int[] Affected,
    ChromosomeKind Kind = ChromosomeKind.Autosome
)
{
    public static AffectedPedigree Of(
        Pedigree whole,
        IEnumerable<int> affected,
        ChromosomeKind kind = ChromosomeKind.Autosome
    )
    {
        bool isOnX = kind == ChromosomeKind.X;
        int[] labels = FamilyRole.Marks(
            whole,
            affected.Where(person => !isOnX || whole[person].Sex != Sex.Unknown)
        );
        FamilyShape shape = FamilyShape.Of(
            whole,
            new bool[whole.Count],
            new FamilyRole(0, labels),
            kind
        );
        HashSet<int> mothers = [.. shape.People.Select(person => whole[person].Mother)];
        return new AffectedPedigree(
            isOnX
                ? shape.Pedigree
                : new Pedigree(
                    shape.Pedigree.People.Select(
                        (person, i) =>
                            person with
                            {
                                Sex = mothers.Contains(shape.People[i]) ? Sex.Female : Sex.Male,
                            }
                    )
                ),
            [.. Enumerable.Range(0, shape.People.Length).Where(i => labels[shape.People[i]] == 1)],
            kind
        );
    }

    public Descent Descent { get; } = new(Pedigree, Kind);

    /// <summary>Equal for families whose scores have the same law.</summary>
    public string Key(LawOptions options)
    {
        IEnumerable<int> sexes =
            options.FemaleRate == options.MaleRate
                ? []
                : Pedigree.People.Select(person => (int)person.Sex);
        return $"{Kind.Shape(Pedigree)}|{string.Join(',', Affected)}|{string.Concat(sexes)}";
    }
}

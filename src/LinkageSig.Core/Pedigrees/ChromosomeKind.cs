namespace LinkageSig.Pedigrees;

/// <summary>
/// The rules by which a chromosome passes down a pedigree. Chromosomes of one kind share all that
/// is prepared from pedigrees and phenotypes.
/// </summary>
/// <remarks>
/// A male's one X is counted twice, so that everyone has two slots and he looks homozygous.
/// </remarks>
internal enum ChromosomeKind
{
    Autosome,
    AutosomeWithTwoMaps,
    X,
}

internal static class ChromosomeKinds
{
    /// <summary>Whether nothing but a label tells a father from a mother.</summary>
    public static bool ParentsAreInterchangeable(this ChromosomeKind kind) =>
        kind == ChromosomeKind.Autosome;

    public static bool IsHemizygous(this ChromosomeKind kind, Person person) =>
        kind == ChromosomeKind.X && person.Sex == Sex.Male;

    /// <summary>Equal for pedigrees through which the chromosome passes alike.</summary>
    public static string Shape(this ChromosomeKind kind, Pedigree pedigree) =>
        kind == ChromosomeKind.X ? pedigree.ShapeWithSexes : pedigree.Shape;

    /// <summary>Φ: the chance that an allele drawn from each is identical by descent.</summary>
    public static double Kinship(
        this ChromosomeKind kind,
        Pedigree pedigree,
        int first,
        int second
    ) =>
        kind == ChromosomeKind.X
            ? pedigree.KinshipOnX(first, second)
            : pedigree.Kinship(first, second);
}

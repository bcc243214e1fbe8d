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

    /// <summary>
    /// The chance that two people who are not inbred share both slots. Two males on X do if they
    /// share their one allele.
    /// </summary>
    public static double BothShared(
        this ChromosomeKind kind,
        Pedigree pedigree,
        int first,
        int second
    )
    {
        (Person a, Person b) = (pedigree[first], pedigree[second]);
        double Phi(int one, int other) => kind.Kinship(pedigree, one, other);
        if (kind.IsHemizygous(a) || kind.IsHemizygous(b))
        {
            return a.Sex == b.Sex ? Phi(first, second) : 0;
        }

        if (pedigree.FirstTwin(first) == pedigree.FirstTwin(second))
        {
            return 1;
        }

        return a.IsFounder || b.IsFounder
            ? 0
            : Phi(a.Father, b.Father) * Phi(a.Mother, b.Mother)
                + Phi(a.Father, b.Mother) * Phi(a.Mother, b.Father);
    }

    /// <summary>π over P1/2 + P2. A male's allele on X meets the other person's twice.</summary>
    public static int Dosage(this ChromosomeKind kind, Pedigree pedigree, int first, int second) =>
        kind.IsHemizygous(pedigree[first]) || kind.IsHemizygous(pedigree[second]) ? 2 : 1;
}

namespace LinkageSig.Pedigrees;

/// <summary>Mendel's laws for one couple and their children, at a marker on X.</summary>
internal static class XLinkedMating
{
    /// <summary>Whether some genotypes of the untyped parents give the children theirs.</summary>
    /// <param name="alleles">Two for each person, both 0 where missing. A male's are equal.</param>
    public static bool IsPossible(Mating mating, bool[] isMale, ReadOnlySpan<ushort> alleles)
    {
        int paternal = alleles[2 * mating.Father];
        foreach (int child in mating.Children)
        {
            // An untyped father has one of the alleles of his first typed daughter.
            if (paternal == 0 && !isMale[child] && alleles[2 * child] != 0)
            {
                return MotherExists(mating, isMale, alleles, alleles[2 * child])
                    || MotherExists(mating, isMale, alleles, alleles[2 * child + 1]);
            }
        }

        return MotherExists(mating, isMale, alleles, paternal);
    }

    /// <summary>Given the father's allele, each child needs one known allele from her.</summary>
    private static bool MotherExists(
        Mating mating,
        bool[] isMale,
        ReadOnlySpan<ushort> alleles,
        int paternal
    )
    {
        int first = alleles[2 * mating.Mother];
        int second = alleles[2 * mating.Mother + 1];
        foreach (int child in mating.Children)
        {
            int a = alleles[2 * child];
            int b = alleles[2 * child + 1];
            if (a == 0)
            {
                continue;
            }

            if (!isMale[child] && a != paternal && b != paternal)
            {
                return false;
            }

            int maternal = a == paternal ? b : a;
            if (maternal == first || maternal == second)
            {
                continue;
            }

            if (second != 0)
            {
                return false;
            }

            (first, second) = (maternal, first);
        }

        return true;
    }
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Brings imported IBD on X to our scale, on which a male's allele counts twice.</summary>
internal static class XLinkedIbd
{
    /// <summary>
    /// Turns P1/2 + P2 into twice the kinship. Two males who share their allele have P2 in MERLIN's
    /// files, and may have P1 in others'.
    /// </summary>
    public static void Rescale(Pedigree pedigree, ImportedIbd ibd)
    {
        foreach ((int first, int second, float[] sharing) in Rows(pedigree, ibd))
        {
            float[]? both = ibd.Both?[Pedigree.PairIndex(first, second)];
            int dosage = ChromosomeKind.X.Dosage(pedigree, first, second);
            bool areMales = AreMales(pedigree, first, second);
            for (int i = 0; i < sharing.Length; i++)
            {
                sharing[i] *= dosage;
                if (areMales && both is not null)
                {
                    both[i] = sharing[i] - both[i];
                    sharing[i] = 2 * both[i];
                }
            }
        }
    }

    /// <summary>A pair whose sharing, as it was read, X cannot give. Null if there is none.</summary>
    public static string? ImpossiblePair(Family family, ImportedIbd ibd)
    {
        Pedigree pedigree = family.Pedigree;
        foreach ((int first, int second, float[] sharing) in Rows(pedigree, ibd))
        {
            float[]? both = ibd.Both?[Pedigree.PairIndex(first, second)];
            bool areSisters =
                pedigree.AreFullSibs(first, second)
                && pedigree[first].Sex == Sex.Female
                && pedigree[second].Sex == Sex.Female;
            bool MixesOneAndTwo(float p2, int i) =>
                p2 > IbdCollector.Slack
                && Math.Abs(sharing[i] - p2) > IbdCollector.Slack
                && Math.Abs(sharing[i] - 2 * p2) > IbdCollector.Slack;
            if (
                (pedigree.KinshipOnX(first, second) == 0 && sharing.Max() > IbdCollector.Slack)
                || (areSisters && sharing.Min() < 0.5 - IbdCollector.Slack)
                || (AreMales(pedigree, first, second) && both?.Where(MixesOneAndTwo).Any() == true)
            )
            {
                return $"{pedigree[second].Id} and {pedigree[first].Id} of family {family.Id}";
            }
        }

        return null;
    }

    private static bool AreMales(Pedigree pedigree, int first, int second) =>
        pedigree[first].Sex == Sex.Male && pedigree[second].Sex == Sex.Male;

    private static IEnumerable<(int, int, float[])> Rows(Pedigree pedigree, ImportedIbd ibd) =>
        from first in Enumerable.Range(0, pedigree.Count)
        from second in Enumerable.Range(0, first)
        let sharing = ibd.Sharing[Pedigree.PairIndex(first, second)]
        where sharing is not null
        select (first, second, sharing);
}

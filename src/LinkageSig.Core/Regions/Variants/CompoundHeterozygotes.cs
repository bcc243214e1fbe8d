using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>Finds pairs of rare variants that would together cause a recessive disease.</summary>
internal static class CompoundHeterozygotes
{
    // No human gene is longer.
    private const int LongestGene = 2_500_000;

    /// <summary>
    /// Gives a partner to each variant that all of a family's affected carry once, if they carry
    /// another nearby and nobody unaffected has both. A typed parent then shows them to be in trans.
    /// </summary>
    /// <param name="candidates">They are replaced in place.</param>
    public static void Pair(Candidate[] candidates, Work work)
    {
        Half[] halves =
        [
            .. candidates
                .Select(
                    (candidate, index) =>
                        new Half(index, candidate.Variant, candidate.Variant.Families())
                )
                .Where(CouldBeHalf)
                .OrderBy(half => half.Variant.Site.BasePair),
        ];
        for (int i = 0; i < halves.Length; i++)
        {
            work.ThrowIfCancelled();
            (int index, Variant variant, HashSet<string> families) = halves[i];
            if (
                Nearby(halves, i).FirstOrDefault(other => Complement(halves[i], other)) is
                { } partner
            )
            {
                int affected = variant.Count(Trait.Affected, copies => copies == 1);
                candidates[index] = new Candidate(
                    variant,
                    RiskGenotype.CompoundHeterozygous,
                    families.Count,
                    affected,
                    0,
                    0,
                    true
                )
                {
                    Partner = partner.Variant,
                };
            }
        }
    }

    private static bool CouldBeHalf(Half half) =>
        half.Variant.IsRare
        && half.Families.Count > 0
        && Candidate.AreMostCalled(half.Variant, half.Families)
        && half.Variant.Count(Trait.Unaffected, copies => copies == 2) == 0
        && !half
            .Variant.Who(copies => copies is 0 or 2)
            .Any(one => one.Status == Trait.Affected && half.Families.Contains(one.Family));

    /// <summary>The others within a gene's length, nearest first.</summary>
    private static IEnumerable<Half> Nearby(Half[] halves, int middle)
    {
        long Distance(int at) =>
            at >= 0 && at < halves.Length
                ? Math.Abs(halves[at].Variant.Site.BasePair - halves[middle].Variant.Site.BasePair)
                : long.MaxValue;

        for (
            int left = middle - 1, right = middle + 1;
            Math.Min(Distance(left), Distance(right)) <= LongestGene;

        )
        {
            yield return Distance(left) <= Distance(right) ? halves[left--] : halves[right++];
        }
    }

    private static bool Complement(Half first, Half second) =>
        first.Families.Overlaps(second.Families)
        && !first
            .Variant.Samples.Where(
                (_, i) => first.Variant.Copies[i] > 0 && second.Variant.Copies[i] > 0
            )
            .Any(one => one.Status == Trait.Unaffected);

    private sealed record Half(int Index, Variant Variant, HashSet<string> Families);
}

namespace LinkageSig.Pedigrees;

/// <summary>
/// Explains the pairs whose genotypes contradict the pedigree by as few causes as it can.
/// </summary>
internal sealed class IdentityCheck
{
    // The table of kinships, and the pairs of people, grow as the square of these.
    private const int LargestFamily = 1000;
    private const int MostComparedAcross = 5000;

    // Fewer sites could not contradict any relationship.
    private const int FewestMarkers = 30;

    private readonly Relatedness people;
    private readonly List<JudgedPair> failing;
    private readonly IdentityFindings findings = new();
    private readonly HashSet<Specimen> misplaced = [];

    private IdentityCheck(Relatedness people)
    {
        this.people = people;
        failing = [.. people.WithinFamilies.Where(pair => pair.Fails)];
    }

    public static IEnumerable<Problem> Run(Study study, Work work)
    {
        if (study.Markers.Count < FewestMarkers)
        {
            return [];
        }

        IdentityCheck check = new(new Relatedness(study, work, LargestFamily));
        bool comparesAcross = check.people.People.Length <= MostComparedAcross;
        if (!comparesAcross || study.Families.Any(family => family.Pedigree.Count > LargestFamily))
        {
            work.Explain("The study is too large to compare every sample. Get-Relatedness does.");
        }

        check.FindIdentical(comparesAcross ? check.people.AcrossFamilies(onlyIdentical: true) : []);
        check.FindSwaps(work);
        check.FindMisfits();
        check.FindConsanguinity(work);
        return check.findings.Problems();
    }

    private void FindIdentical(List<JudgedPair> across)
    {
        List<JudgedPair> identical = failing.FindAll(pair =>
            pair.Verdict == RelatednessVerdict.Identical
        );
        failing.RemoveAll(identical.Contains);
        foreach (JudgedPair pair in identical.Concat(across))
        {
            bool mayBeTwins =
                pair.One.Family == pair.Other.Family
                && pair.One.Pedigree.AreFullSibs(pair.One.Index, pair.Other.Index)
                && (pair.One.Person.Sex, pair.Other.Person.Sex)
                    is not ((Sex.Male, Sex.Female) or (Sex.Female, Sex.Male));

            // The sample is of whichever fits their relatives better.
            Specimen copy = Failures(pair.One) > Failures(pair.Other) ? pair.One : pair.Other;
            findings.Identical(copy, pair.Besides(copy), mayBeTwins);
            Settle(copy);
            if (mayBeTwins)
            {
                failing.RemoveAll(other =>
                    other.Verdict == RelatednessVerdict.Closer && other.Has(pair.Besides(copy))
                );
            }
        }
    }

    private void FindSwaps(Work work)
    {
        // Of two people who only fail each other, either may be the one.
        Specimen? Alternative(Specimen person) =>
            people.Families.First(members => members.Contains(person)) is [var one, var other]
                ? (one == person ? other : one)
                : null;
        List<(Specimen One, Specimen Other)> swaps =
            failing.Count == 0 ? [] : new SwapSearch(people, work).Run(failing);
        foreach ((Specimen one, Specimen other) in swaps)
        {
            bool isOpen =
                one.Family != other.Family
                && Alternative(one) is not null
                && Alternative(other) is not null;
            findings.Swapped(one, other, isOpen ? (Alternative(one)!, Alternative(other)!) : null);
            Settle(one);
            Settle(other);
        }
    }

    /// <summary>Takes first whoever is less related than expected to the most people.</summary>
    private void FindMisfits()
    {
        static bool IsTooDistant(JudgedPair pair) => pair.Verdict != RelatednessVerdict.Closer;
        foreach (
            IGrouping<string, JudgedPair> family in failing
                .Where(IsTooDistant)
                .GroupBy(pair => pair.One.Family)
                .ToArray()
        )
        {
            for (List<JudgedPair> left = [.. family]; left.Count > 0; )
            {
                Specimen person = left.SelectMany(pair => new[] { pair.Other, pair.One })
                    .CountBy(member => member)
                    .MaxBy(member => member.Value)
                    .Key;
                List<JudgedPair> own = left.FindAll(pair => pair.Has(person));
                if (own.Count > 1 && !FitsAnyCloseRelative(person))
                {
                    findings.Stranger(person, own);
                    misplaced.Add(person);
                }
                else
                {
                    findings.WrongRelatives(person, own);
                }

                // What is wrong with their ancestry is wrong with their descendants' too.
                bool IsExplained(JudgedPair pair) =>
                    pair.Has(person)
                    || (
                        pair.Verdict == RelatednessVerdict.MoreDistant
                        && person.IsAncestorOf(pair.One) != person.IsAncestorOf(pair.Other)
                    );
                left.RemoveAll(IsExplained);
                failing.RemoveAll(pair => pair.Has(person));
            }
        }
    }

    private void FindConsanguinity(Work work)
    {
        var shares = new double?[people.People.Length];
        work.For(shares.Length, i =>
            shares[i] = Autozygosity.Unexplained(people.People[i], people.Panel)
        );
        ILookup<string, JudgedPair> closer = failing
            .Where(pair => pair.Verdict == RelatednessVerdict.Closer)
            .ToLookup(pair => pair.One.Family);
        foreach (IGrouping<string, JudgedPair> family in closer)
        {
            findings.Closer([
                .. family.OrderByDescending(pair => pair.Kinship - pair.Relation.Kinship),
            ]);
        }

        foreach ((Specimen person, double? share) in people.People.Zip(shares))
        {
            if (share is not null && !misplaced.Contains(person))
            {
                findings.Inbred(person, share.Value);
            }
        }
    }

    /// <summary>Whether the genotypes show some first-degree relative to be a close one.</summary>
    private bool FitsAnyCloseRelative(Specimen person) =>
        people.WithinFamilies.Any(pair =>
            pair.Has(person)
            && pair.Relation.Kinship >= 0.25
            && pair.Verdict == RelatednessVerdict.AsExpected
            && pair.Kinship > 0.125
        );

    private int Failures(Specimen person) => failing.Count(pair => pair.Has(person));

    private void Settle(Specimen person)
    {
        misplaced.Add(person);
        failing.RemoveAll(pair => pair.Has(person));
    }
}

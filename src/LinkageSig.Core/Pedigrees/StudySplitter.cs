namespace LinkageSig.Pedigrees;

/// <summary>Cuts a study's pedigrees into pieces that remember where they came from.</summary>
internal static class StudySplitter
{
    /// <summary>
    /// Every couple with their children. With traits, only sibs who have one, and only where there
    /// are two or more.
    /// </summary>
    public static Study Nuclear(Study study, IReadOnlyList<string> traits, Work work) =>
        Split(study, traits, work, (family, subjects) =>
            NuclearFamilies(family.Pedigree, traits.Count > 0 ? subjects : null)
        );

    /// <summary>Families that fit stay whole.</summary>
    public static Study ToFit(Study study, int maxBits, IReadOnlyList<string> traits, Work work)
    {
        List<int[]> Cut(Family family, bool[] subjects)
        {
            int[] everyone = [.. Enumerable.Range(0, family.Pedigree.Count)];
            return family.Pedigree.Bits <= maxBits
                ? [everyone]
                : new PedigreeCutter(family, subjects, maxBits).Cut(work);
        }

        return Split(study, traits, work, Cut);
    }

    private static Study Split(
        Study study,
        IReadOnlyList<string> traitNames,
        Work work,
        Func<Family, bool[], List<int[]>> cut
    )
    {
        int[] traits = [.. traitNames.Select(study.TraitIndex)];
        bool[][] subjects = [.. study.Families.Select(family => Subjects(study, family, traits))];
        var cuts = new List<int[]>[study.Families.Count];
        work.For(cuts.Length, f =>
        {
            work.Progress("Splitting pedigrees", (double)f / cuts.Length);
            cuts[f] = cut(study.Families[f], subjects[f]);
        });

        HashSet<string> usedIds = [.. study.Families.Select(family => family.Id)];
        List<Family> pieces = [];
        List<string> leftOut = [];
        List<string> relationsCut = [];
        foreach ((int f, Family family) in study.Families.Index())
        {
            HashSet<int> kept = [.. cuts[f].SelectMany(members => members)];
            leftOut.AddRange(
                Enumerable
                    .Range(0, family.Pedigree.Count)
                    .Where(person =>
                        subjects[f][person] && cuts[f].Count > 0 && !kept.Contains(person)
                    )
                    .Select(person => $"{family.Id}/{family.Pedigree[person].Id}")
            );
            if (cuts[f] is [int[] everyone] && everyone.Length == family.Pedigree.Count)
            {
                pieces.Add(family);
                continue;
            }

            int number = 0;
            foreach (int[] members in cuts[f])
            {
                string id;
                do
                {
                    number++;
                    id = $"{family.Id}_{number}";
                } while (usedIds.Contains(id));

                usedIds.Add(id);
                FamilyPiece piece = new(family, members);
                pieces.Add(piece.ToFamily(id));
                if (piece.LosesRelationships)
                {
                    relationsCut.Add(id);
                }
            }
        }

        if (pieces.Count == 0)
        {
            string who =
                traits.Length == 0
                    ? ""
                    : $" who are affected or measured for {string.Join(" or ", traitNames)}";
            throw new LinkageException(
                "NothingToSplit",
                $"No piece is left: no family has sibs or other close relatives{who}. "
                    + "Try another -Trait, or a larger -MaxBits."
            );
        }

        List<string> warnings = [.. study.SplitWarnings];
        Work noting = work with { Warn = work.Warn + warnings.Add };
        Report(
            [.. study.Families.Where((_, f) => cuts[f].Count == 0).Select(family => family.Id)],
            leftOut,
            relationsCut,
            noting
        );
        work.Explain(
            $"{Phrases.Families(study.Families.Count)} became {pieces.Count}; "
                + $"the largest has {pieces.Max(piece => piece.Pedigree.Bits)} bits."
        );
        return study with { Families = pieces, SplitWarnings = warnings };
    }

    /// <summary>
    /// The people whose sharing matters: those with a trait, or failing that with genotypes, or
    /// failing that everyone.
    /// </summary>
    private static bool[] Subjects(Study study, Family family, int[] traits)
    {
        bool Has(int trait, int person) =>
            study.Traits[trait].Kind == TraitKind.Affection
                ? family.Values[trait][person] == Trait.Affected
                : !double.IsNaN(family.Values[trait][person]);

        bool IsSubject(int person) =>
            traits.Length > 0
                ? traits.Any(trait => Has(trait, person))
                : study.Markers.Count == 0 || family.IsTyped(person);

        return [.. Enumerable.Range(0, family.Pedigree.Count).Select(IsSubject)];
    }

    private static List<int[]> NuclearFamilies(Pedigree pedigree, bool[]? subjects)
    {
        var sibships = Enumerable
            .Range(0, pedigree.Count)
            .Where(person => !pedigree[person].IsFounder && (subjects is null || subjects[person]))
            .GroupBy(person => (pedigree[person].Father, pedigree[person].Mother));
        List<int[]> families = [];
        foreach (var sibs in sibships)
        {
            if (subjects is null || sibs.DistinctBy(pedigree.FirstTwin).Count() >= 2)
            {
                int[] members = [sibs.Key.Father, sibs.Key.Mother, .. sibs];
                families.Add([.. members.Order()]);
            }
        }

        return families;
    }

    private static void Report(
        List<string> emptyFamilies,
        List<string> leftOut,
        List<string> relationsCut,
        Work work
    )
    {
        if (emptyFamilies.Count > 0)
        {
            work.Warn(
                $"{Phrases.Families(emptyFamilies.Count)} gave no piece that is informative for "
                    + $"linkage: {Phrases.List(emptyFamilies)}."
            );
        }

        if (leftOut.Count > 0)
        {
            work.Warn(
                $"The pieces leave out {Phrases.Count(leftOut.Count, "person", "people")} with "
                    + $"data: {Phrases.List(leftOut)}."
            );
        }

        if (relationsCut.Count > 0)
        {
            work.Warn(
                $"A loop was cut in {Phrases.Count(relationsCut.Count, "piece")} "
                    + $"({Phrases.List(relationsCut)}), so some people there are closer kin than "
                    + "the piece shows. That can inflate sharing, "
                    + "and imported IBD is dropped for those pairs. "
                    + "Scan the markers themselves, and judge peaks with -Method GeneDrop."
            );
        }
    }
}

namespace LinkageSig.Pedigrees;

/// <summary>Cuts a study's pedigrees into pieces that remember where they came from.</summary>
internal static class StudySplitter
{
    // The sibs of a nuclear family of 16 bits.
    private const int MostSibs = 9;

    /// <summary>
    /// Every couple with their children. With traits, only where two or more sibs have one. For a
    /// disease their typed sibs stay too, as far as they fit.
    /// </summary>
    public static Study Nuclear(Study study, IReadOnlyList<string> traits, Work work) =>
        Split(study, traits, work, (family, subjects) =>
            NuclearFamilies(family, traits.Count > 0 ? subjects : null, IsForDisease(study, traits))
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
        SplitLosses losses = new();
        foreach ((int f, Family family) in study.Families.Index())
        {
            if (cuts[f] is [int[] everyone] && everyone.Length == family.Pedigree.Count)
            {
                pieces.Add(family);
                continue;
            }

            losses.Add(family, cuts[f], subjects[f]);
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
                    losses.AddCutLoop(id);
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
        losses.Report(
            IsForDisease(study, traitNames),
            work with
            {
                Warn = work.Warn + warnings.Add,
            }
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

    private static bool IsForDisease(Study study, IReadOnlyList<string> traits) =>
        traits.Any(name => study.Traits[study.TraitIndex(name)].Kind == TraitKind.Affection);

    private static List<int[]> NuclearFamilies(Family family, bool[]? subjects, bool keepsTyped)
    {
        Pedigree pedigree = family.Pedigree;
        var sibships = Enumerable
            .Range(0, pedigree.Count)
            .Where(person => !pedigree[person].IsFounder)
            .GroupBy(person => (pedigree[person].Father, pedigree[person].Mother));
        List<int[]> families = [];
        foreach (var sibs in sibships)
        {
            int[] wanted = [.. sibs.Where(sib => subjects is null || subjects[sib])];
            if (subjects is null || wanted.DistinctBy(pedigree.FirstTwin).Count() >= 2)
            {
                IEnumerable<int> others = sibs.Except(wanted)
                    .Where(sib => keepsTyped && family.IsTyped(sib))
                    .Take(MostSibs - wanted.Length);
                int[] members = [sibs.Key.Father, sibs.Key.Mother, .. wanted, .. others];
                families.Add([.. members.Order()]);
            }
        }

        return families;
    }
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <param name="Chromosome">
/// Its number; or ~k for the k-th run of positions in a file that does not name chromosomes.
/// </param>
internal readonly record struct IbdLocus(int Chromosome, double Position);

/// <summary>One pair's IBD at one of the collector's loci.</summary>
/// <param name="Both">NaN when the source does not give P2.</param>
internal readonly record struct IbdValue(int Pair, int Locus, float Sharing, float Both);

/// <summary>Gathers IBD from any source, matching its people to the pedigrees.</summary>
internal sealed class IbdCollector
{
    // Rounded probabilities may stray this far.
    public const double Slack = 0.011;

    private readonly List<CheckedFamily> families;
    private readonly PersonIndex people;
    private readonly StudyDraft draft;
    private readonly (int Family, int Person)[] whereIs;
    private readonly HashSet<(string?, string)> unknown = [];
    private readonly HashSet<int> approximate = [];
    private long count;

    public IbdCollector(List<CheckedFamily> families, PersonIndex people, StudyDraft draft)
    {
        (this.families, this.people, this.draft) = (families, people, draft);
        Limit.IbdPairs.Check(
            families.Sum(family => (long)Pedigree.PairIndex(family.Rows.Length, 0)),
            new Place(draft.Options.IbdPaths[0])
        );
        Values = [.. families.Select(_ => new List<IbdValue>())];
        whereIs = new (int, int)[draft.People.Count];
        foreach ((int family, CheckedFamily members) in families.Index())
        {
            foreach ((int person, int row) in members.Rows.Index())
            {
                whereIs[row] = (family, person);
            }
        }
    }

    /// <summary>By family.</summary>
    public List<IbdValue>[] Values { get; }

    /// <summary>Numbered as they are met.</summary>
    public Dictionary<IbdLocus, int> Loci { get; } = [];

    /// <summary>Whether the sharing is twice the kinship throughout, and not P1/2 + P2.</summary>
    public bool HasKinship { get; private set; } = true;

    public bool HasBoth { get; private set; } = true;

    /// <summary>
    /// The person's row; or <see cref="Person.Nobody"/>, with one warning for each such person.
    /// </summary>
    public int Find(string? family, string id, Place place)
    {
        int row = people.Find(family, id, place);
        if (row == Person.Nobody && unknown.Add((family, id)))
        {
            draft.Log.Add(PersonIndex.Unknown(family, id, place));
        }

        return row;
    }

    /// <summary>The rows of everyone in a person's family.</summary>
    public int[] FamilyOf(int row) =>
        row == Person.Nobody ? [] : families[whereIs[row].Family].Rows;

    /// <summary>Twice the kinship of two people's rows.</summary>
    public double PriorSharing(int firstRow, int secondRow)
    {
        if (firstRow == Person.Nobody || secondRow == Person.Nobody)
        {
            return 0;
        }

        (int family, int first) = whereIs[firstRow];
        (int otherFamily, int second) = whereIs[secondRow];
        return family == otherFamily ? 2 * families[family].Pedigree.Kinship(first, second) : 0;
    }

    /// <param name="isKinship">
    /// Whether the sharing is twice the kinship even with inbreeding, as P1/2 + P2 is not.
    /// </param>
    public void Add(
        int firstRow,
        int secondRow,
        IbdLocus locus,
        (double Sharing, double Both) ibd,
        bool isKinship,
        Place place
    )
    {
        draft.Work.ThrowIfCancelled();
        if (firstRow == Person.Nobody || secondRow == Person.Nobody)
        {
            return;
        }

        (int family, int first) = whereIs[firstRow];
        (int otherFamily, int second) = whereIs[secondRow];
        Pedigree pedigree = families[family].Pedigree;
        bool IsInbred(int person) => pedigree.Kinship(person, person) > 0.5;
        if (family != otherFamily || pedigree.Kinship(first, second) == 0)
        {
            if (ibd.Sharing > Slack)
            {
                throw place.Fault(
                    "IbdMismatch",
                    $"It has {draft.People[firstRow].Name} share {ibd.Sharing:G3} with "
                        + $"{draft.People[secondRow].Name}, "
                        + "but they are unrelated in the pedigree. "
                        + "Check that the IBD was computed for this pedigree."
                );
            }

            return;
        }

        bool inbred = IsInbred(first) || IsInbred(second);
        if (inbred && !isKinship && approximate.Add(family))
        {
            string message =
                $"Family {families[family].Id} is inbred, so P0, P1 and P2 only approximate its "
                + "kinship. IBD computed from its markers is exact.";
            draft.Log.Add(
                place.Warning("InbredIbd", message) with
                {
                    Family = families[family].Id,
                }
            );
        }

        if (first == second && !(inbred && isKinship))
        {
            return;
        }

        // On X, twice the kinship of two males reaches 2.
        bool mayBeOnX = locus.Chromosome > (draft.AutosomeCount ?? ChromosomeNames.HumanAutosomes);
        if (ibd.Sharing < -Slack || ibd.Sharing > (inbred || mayBeOnX ? 2 : 1) + Slack)
        {
            throw place.Fault(
                "InvalidIbd",
                $"{ibd.Sharing} cannot be the proportion of alleles that two people share."
            );
        }

        count++;
        Limit.IbdValues.Check(count, place);
        if (!Loci.TryGetValue(locus, out int index))
        {
            index = Loci.Count;
            Loci[locus] = index;
        }

        HasKinship &= isKinship;
        HasBoth &= !double.IsNaN(ibd.Both);
        int pair = Pedigree.PairIndex(first, second);
        float sharing = (float)Math.Max(0, ibd.Sharing);
        Values[family].Add(new IbdValue(pair, index, sharing, (float)ibd.Both));
    }
}

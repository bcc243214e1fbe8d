using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>
/// How two people share at one position. The probabilities are null where imported IBD gave only
/// the proportion.
/// </summary>
internal readonly record struct PairSharing(
    string Family,
    string First,
    string Second,
    int Chromosome,
    double Position,
    double? P0,
    double? P1,
    double? P2,
    double Proportion
)
{
    public bool IsOnX { get; init; }
}

/// <summary>The IBD of every pair in some families, whether or not it can vary.</summary>
internal sealed class SharingTable
{
    private readonly Study study;
    private readonly Dictionary<ChromosomeKind, IbdQuery> queries = [];
    private readonly IbdRequest everyone;
    private readonly EngineOptions options;

    /// <param name="familyIds">Empty for all.</param>
    public SharingTable(Study whole, IReadOnlyList<string> familyIds, EngineOptions options)
    {
        this.options = options;
        study =
            familyIds.Count == 0 ? whole : whole with { Families = whole.FamiliesNamed(familyIds) };
        bool hasProbabilities = study.Families.All(family =>
            family.ImportedIbd?.Values.All(ibd => ibd.Both is not null) != false
        );
        everyone = new(
            [
                .. study.Families.Select(family =>
                    Enumerable.Range(0, family.Pedigree.Count).ToArray()
                ),
            ],
            hasProbabilities ? IbdDetail.Both | IbdDetail.None : IbdDetail.Sharing
        );
    }

    /// <summary>Computes at once, and lists lazily: by family, then position, then pair.</summary>
    public IEnumerable<PairSharing> Along(Grid grid, Work work)
    {
        ChromosomeKind kind = study.ModelOf(grid.Chromosome).Kind;
        if (!queries.TryGetValue(kind, out IbdQuery? query))
        {
            query = queries[kind] = new InheritanceSource(study, kind, options).Pairs(
                everyone,
                work
            );
        }

        StudyIbd ibd = query.Compute(new Evidence(study.Families, grid), work);
        WarnOfDisagreement(ibd, grid, work);
        return study.Families.SelectMany(
            (family, index) => List(family, ibd.Families[index], grid, kind)
        );
    }

    private static IEnumerable<PairSharing> List(
        Family family,
        FamilyIbd ibd,
        Grid grid,
        ChromosomeKind kind
    )
    {
        Pedigree pedigree = family.Pedigree;
        Dictionary<(int, int), int> rowOf = ibd
            .Pairs.Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);
        for (int position = 0; position < grid.Positions.Length; position++)
        {
            for (int first = 0; first < pedigree.Count; first++)
            {
                for (
                    int second = rowOf.ContainsKey((first, first)) ? first : first + 1;
                    second < pedigree.Count;
                    second++
                )
                {
                    double proportion = 2 * kind.Kinship(pedigree, first, second);
                    double? both = kind.BothShared(pedigree, first, second);
                    double? none = 1 - 2 * proportion / kind.Dosage(pedigree, first, second) + both;
                    if (rowOf.TryGetValue((first, second), out int row))
                    {
                        (proportion, both, none) = (
                            Tidy(ibd.Sharing[row][position], 2)!.Value,
                            Tidy(ibd.Both?[row][position], 1),
                            Tidy(ibd.None?[row][position], 1)
                        );
                    }

                    yield return new PairSharing(
                        family.Id,
                        pedigree[first].Id,
                        pedigree[second].Id,
                        grid.Chromosome,
                        grid.Positions[position],
                        none,
                        Tidy(1 - none - both, 1),
                        both,
                        proportion
                    )
                    {
                        IsOnX = kind == ChromosomeKind.X,
                    };
                }
            }
        }
    }

    private void WarnOfDisagreement(StudyIbd ibd, Grid grid, Work work)
    {
        const double Notable = 2;
        string[] unsettled =
        [
            .. study
                .Families.Where((_, i) => ibd.Families[i].Disagreement > Notable)
                .Select(f => f.Id),
        ];
        if (unsettled.Length > 0)
        {
            work.Warn(
                $"On chromosome {study.NameOf(grid.Chromosome)}, the sampler's chains do not agree "
                    + $"on the sharing in {Phrases.Families(unsettled.Length)}: "
                    + $"{Phrases.List(unsettled)}. Compare the result with that of another -Seed."
            );
        }
    }

    // Digits past the sixth are the rounding of single precision.
    private static double? Tidy(double? value, double limit) =>
        value is double known ? Math.Min(Math.Max(0, Math.Round(known, 6)), limit) : null;
}

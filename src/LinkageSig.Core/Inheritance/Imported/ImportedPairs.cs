using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Imported;

/// <summary>Answers a request for pairwise IBD from what was imported.</summary>
internal sealed class ImportedPairs : IPairSource
{
    private readonly Study study;
    private readonly IbdDetail detail;
    private readonly (int Family, (int First, int Second)[] Pairs)[] wanted;

    public ImportedPairs(Study study, IReadOnlyList<ShapeGroup> groups, IbdDetail detail)
    {
        (this.study, this.detail) = (study, detail);
        if (detail.HasFlag(IbdDetail.Covariance))
        {
            throw new LinkageException(
                "NeedsGenotypes",
                "Regression needs the covariance of IBD between pairs given the markers, "
                    + "which an IBD file does not hold. "
                    + "Import the markers without -IbdPath, or use RobustScore."
            );
        }

        if (
            NeedsProbabilities
            && study.Families.Any(family =>
                family.ImportedIbd?.Values.Any(ibd => ibd.Both is null) == true
            )
        )
        {
            throw new LinkageException(
                "NeedsIbdProbabilities",
                "This needs the chance that a pair shares two alleles, and the imported "
                    + "IBD holds only the proportion shared. "
                    + "Use an additive statistic, or import the markers without -IbdPath."
            );
        }

        wanted =
        [
            .. groups
                .SelectMany(group => group.Members)
                .Select(member => (member.Role.Family, PairsOf(member.Role))),
        ];

        (int, int)[] PairsOf(FamilyRole role)
        {
            int[] people =
            [
                .. Enumerable.Range(0, role.Labels.Length).Where(i => role.Labels[i] != 0),
            ];
            return [.. study.Families[role.Family].Pedigree.VaryingPairs(people)];
        }
    }

    private bool NeedsProbabilities => (detail & (IbdDetail.Both | IbdDetail.None)) != 0;

    public Entropy? Compute(Evidence evidence, FamilyIbd[] byFamily, Work work)
    {
        foreach ((int family, (int, int)[] pairs) in wanted)
        {
            byFamily[family] = Of(evidence.Families[family], pairs, evidence.Grid);
        }

        return null;
    }

    private FamilyIbd Of(Family family, (int First, int Second)[] pairs, Grid grid)
    {
        Pedigree pedigree = family.Pedigree;
        ChromosomeKind kind = study.ModelOf(grid.Chromosome).Kind;
        ImportedIbd? imported = family.ImportedIbd?.GetValueOrDefault(grid.Chromosome);
        float[][] Rows(float[]?[]? given, Func<int, int, double> prior) =>
            [
                .. pairs.Select(pair =>
                    given?[Pedigree.PairIndex(pair.First, pair.Second)]
                    ??
                    [
                        .. Enumerable.Repeat(
                            (float)prior(pair.First, pair.Second),
                            grid.Positions.Length
                        ),
                    ]
                ),
            ];

        float[][] sharing = Rows(imported?.Sharing, (first, second) =>
            2 * kind.Kinship(pedigree, first, second)
        );
        float[][]? both = NeedsProbabilities
            ? Rows(imported?.Both, (first, second) => kind.BothShared(pedigree, first, second))
            : null;
        float[] NoneShared((int First, int Second) pair, int row)
        {
            int dosage = kind.Dosage(pedigree, pair.First, pair.Second);
            return
            [
                .. sharing[row].Zip(both![row], (pi, p2) => Math.Max(0, 1 - 2 * pi / dosage + p2)),
            ];
        }

        return new FamilyIbd(pairs, sharing)
        {
            Both = both,
            None = detail.HasFlag(IbdDetail.None) ? [.. pairs.Select(NoneShared)] : null,
        };
    }
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Pairwise;

/// <summary>Answers a request for pairwise IBD from what was imported.</summary>
internal sealed class ImportedPairs
{
    private readonly IbdDetail detail;
    private readonly (int First, int Second)[][] pairs;

    public ImportedPairs(Study study, IbdRequest request)
    {
        detail = request.Detail;
        if (detail.HasFlag(IbdDetail.Covariance))
        {
            throw new LinkageException(
                "NeedsGenotypes",
                "Regression needs the covariance of IBD between pairs given the markers, which an IBD file does not hold. "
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
                "This needs the chance that a pair shares two alleles, and the imported IBD holds only the proportion shared. "
                    + "Use an additive statistic, or import the markers without -IbdPath."
            );
        }

        pairs =
        [
            .. request.People.Select(
                (people, family) =>
                    study.Families[family].Pedigree.VaryingPairs([.. people.Order()]).ToArray()
            ),
        ];
    }

    private bool NeedsProbabilities => (detail & (IbdDetail.Both | IbdDetail.None)) != 0;

    public StudyIbd At(IReadOnlyList<Family> families, Grid grid) =>
        new([.. families.Select((family, index) => Of(family, pairs[index], grid))]);

    private FamilyIbd Of(Family family, (int First, int Second)[] wanted, Grid grid)
    {
        ImportedIbd? imported = family.ImportedIbd?.GetValueOrDefault(grid.Chromosome);
        float[][] Rows(float[]?[]? given, Func<int, int, double> prior) =>
            [
                .. wanted.Select(pair =>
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
            2 * family.Pedigree.Kinship(first, second)
        );
        float[][]? both = NeedsProbabilities
            ? Rows(imported?.Both, family.Pedigree.BothShared)
            : null;
        return new FamilyIbd(wanted, sharing)
        {
            Both = both,
            None = detail.HasFlag(IbdDetail.None)
                ?
                [
                    .. sharing.Zip(both!, (shares, twos) =>
                        shares.Zip(twos, (pi, p2) => Math.Max(0, 1 - 2 * pi + p2)).ToArray()
                    ),
                ]
                : null,
        };
    }
}

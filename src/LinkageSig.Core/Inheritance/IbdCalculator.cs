using System.Runtime.CompilerServices;
using LinkageSig.Inheritance.Multipoint;
using LinkageSig.Inheritance.Pairwise;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>Pairwise IBD among the requested people, from the markers or from what was imported. Threads may share it.</summary>
internal sealed class IbdCalculator
{
    private readonly IbdDetail detail;
    private readonly ImportedPairs? imported;
    private readonly MultipointEngine? engine;
    private readonly PairSummary[] summaries = [];

    // [family]: its varying pairs, as its own people.
    private readonly (int First, int Second)[][] pairs;
    private readonly FamilyIbd empty;

    public IbdCalculator(Study study, IbdRequest request, int maxBits, Work? work = null)
    {
        detail = request.Detail;
        pairs = new (int, int)[study.Families.Count][];
        empty = new FamilyIbd([], [])
        {
            Both = [],
            None = [],
            ImputedCovariance = [],
            PriorCovariance = [],
        };
        if (study.ImportedPositions is not null)
        {
            imported = new ImportedPairs(study, request);
            return;
        }

        ShapeGroup[] groups = MultipointEngine.Group(
            study,
            Enumerable
                .Range(0, study.Families.Count)
                .Where(family => request.People[family].Length > 0)
                .Select(RoleOf),
            maxBits
        );
        summaries =
        [
            .. groups.Select(group => new PairSummary(group, detail, work ?? Work.Default)),
        ];
        engine = new MultipointEngine(study, groups);
        foreach ((ShapeGroup group, PairSummary summary) in groups.Zip(summaries))
        {
            foreach (FamilyShape member in group.Members)
            {
                int[] own = member.People;
                pairs[member.Role.Family] =
                [
                    .. summary.Pairs.Select(pair =>
                        (
                            Math.Min(own[pair.First], own[pair.Second]),
                            Math.Max(own[pair.First], own[pair.Second])
                        )
                    ),
                ];
            }
        }

        FamilyRole RoleOf(int family) =>
            new(
                family,
                [
                    .. Enumerable
                        .Range(0, study.Families[family].Pedigree.Count)
                        .Select(person => request.People[family].Contains(person) ? 1 : 0),
                ]
            );
    }

    /// <param name="families">The study's families, or copies with other genotypes for the same people.</param>
    public StudyIbd Compute(
        IReadOnlyList<Family> families,
        Grid grid,
        bool withInformation,
        Work work
    )
    {
        if (engine is null)
        {
            return imported!.At(families, grid);
        }

        using MultipointResult result = engine.Run(
            families,
            grid,
            summaries,
            withInformation,
            work
        );
        var ibd = new FamilyIbd[families.Count];
        Array.Fill(ibd, empty);
        work.For(result.Batches.Length, index =>
        {
            BatchResult batch = result.Batches[index];
            for (int lane = 0; lane < batch.Batch.Members.Length; lane++)
            {
                int family = batch.Batch.Members[lane].Role.Family;
                ibd[family] = Unpack(batch, lane, summaries[batch.Batch.Group], pairs[family]);
            }
        });
        return new StudyIbd(ibd, withInformation ? result.Information() : null);
    }

    private FamilyIbd Unpack(BatchResult batch, int lane, PairSummary summary, (int, int)[] own)
    {
        float[][] sharing = Rows(0, own.Length);
        return new FamilyIbd(own, sharing)
        {
            Both = detail.HasFlag(IbdDetail.Both) ? Rows(summary.BothRow, own.Length) : null,
            None = detail.HasFlag(IbdDetail.None) ? Rows(summary.NoneRow, own.Length) : null,
            PriorCovariance = summary.PriorCovariance,
            ImputedCovariance = summary.PriorCovariance is { } prior
                ? ImputedCovariance(Rows(summary.ProductRow, prior.Length), sharing, prior)
                : null,
        };

        float[][] Rows(int first, int count)
        {
            var rows = new float[count][];
            for (int row = 0; row < count; row++)
            {
                rows[row] = batch.Row(first + row, lane);
            }

            return rows;
        }
    }

    /// <summary>Turns E[π_a π_b] into the prior covariance less the posterior one, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[][] ImputedCovariance(
        float[][] products,
        float[][] sharing,
        double[] prior
    )
    {
        for (int a = 0, index = 0; a < sharing.Length; a++)
        {
            for (int b = 0; b <= a; b++, index++)
            {
                float[] row = products[index],
                    first = sharing[a],
                    second = sharing[b];
                float covariance = (float)prior[index];
                for (int position = 0; position < row.Length; position++)
                {
                    row[position] =
                        covariance - (row[position] - first[position] * second[position]);
                }
            }
        }

        return products;
    }
}

using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Pairwise IBD among each group's labelled people, from the exact engine.</summary>
internal sealed class ExactPairs : IPairSource
{
    private readonly IbdDetail detail;
    private readonly MultipointEngine engine;
    private readonly PairSummary[] summaries;

    // [family]: its varying pairs, as its own people.
    private readonly (int First, int Second)[][] pairs;

    public ExactPairs(Study study, IReadOnlyList<ShapeGroup> groups, IbdDetail detail, Work work)
    {
        this.detail = detail;
        summaries = [.. groups.Select(group => new PairSummary(group, detail, work))];
        engine = new MultipointEngine(study, groups);
        pairs = new (int, int)[study.Families.Count][];
        foreach ((ShapeGroup group, PairSummary summary) in groups.Zip(summaries))
        {
            foreach (FamilyShape member in group.Members)
            {
                pairs[member.Role.Family] = member.InFamily(summary.Pairs);
            }
        }
    }

    public Entropy? Compute(Evidence evidence, FamilyIbd[] byFamily, Work work)
    {
        using MultipointResult result = engine.Run(evidence, summaries, work);
        work.For(result.Batches.Length, index =>
        {
            BatchResult batch = result.Batches[index];
            for (int lane = 0; lane < batch.Batch.Members.Length; lane++)
            {
                int family = batch.Batch.Members[lane].Role.Family;
                byFamily[family] = Unpack(batch, lane, summaries[batch.Batch.Group], pairs[family]);
            }
        });
        return result.Entropy();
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

    /// <summary>
    /// Turns E[π_a π_b] into the prior covariance less the posterior one, in place.
    /// </summary>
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

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Scans.Quantitative;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// The likelihood of all the families at one position. Each thread needs its own.
/// </summary>
internal sealed class JointLikelihood(JointLayout layout, JointBatch[] batches, Work work)
{
    private readonly BatchLikelihood kernel = new(layout, batches[0].Rows, work.Cancellation);
    private readonly Lanes[] sums = new Lanes[layout.Count];

    /// <summary>[batch]: Π − 2Φ. It is zero until <see cref="MoveTo"/> is called.</summary>
    public Lanes[][] Excess { get; } =
    [.. batches.Select(batch => new Lanes[batch.Size * batch.Size])];

    /// <summary>
    /// Finds where each pair's IBD belongs. Pairs with someone who is not measured, or shares only
    /// what kinship says, are passed over.
    /// </summary>
    public static PairSlot[] Slots(JointBatch[] batches, StudyIbd ibd)
    {
        List<PairSlot> slots = [];
        foreach ((int b, JointBatch batch) in batches.Index())
        {
            foreach ((int lane, JointBatch.Member member) in batch.Members.Index())
            {
                foreach (
                    PairRow pair in member.Relatives.Rows(
                        ibd.Families[member.Index],
                        withDominance: false
                    )
                )
                {
                    int i = member.Seats[pair.A];
                    int j = member.Seats[pair.B];
                    if (Math.Max(i, j) < member.Varying)
                    {
                        slots.Add(
                            new PairSlot(
                                b,
                                lane,
                                i * batch.Size + j,
                                j * batch.Size + i,
                                pair.ExpectedSharing,
                                pair.Sharing
                            )
                        );
                    }
                }
            }
        }

        return [.. slots];
    }

    public static void SumLanes(ReadOnlySpan<Lanes> vectors, Span<double> totals)
    {
        for (int i = 0; i < vectors.Length; i++)
        {
            totals[i] = Vector256.Sum(vectors[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(PairSlot[] slots, int position)
    {
        foreach (PairSlot slot in slots)
        {
            Lanes[] excess = Excess[slot.Batch];
            DoubleLanes.At(excess, slot.Cell, slot.Lane) = DoubleLanes.At(
                excess,
                slot.Mirror,
                slot.Lane
            ) = slot.Sharing[position] - slot.Expected;
        }
    }

    /// <summary>NaN when some family's covariance is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public JointPoint At(double[] theta, double[] loadings)
    {
        Lanes logLikelihood = default;
        Array.Clear(sums);
        for (int b = 0; b < batches.Length; b++)
        {
            logLikelihood += kernel.Evaluate(batches[b], theta, Excess[b]);
            kernel.AddLocusGradient(batches[b], Excess[b], sums);
            kernel.AddNuisanceGradient(batches[b], sums);
        }

        var gradient = new double[layout.Count];
        SumLanes(sums, gradient);
        return new JointPoint(theta, loadings, Vector256.Sum(logLikelihood), gradient);
    }

    /// <summary>The two cells of one lane of one batch that a pair's sharing fills.</summary>
    public readonly record struct PairSlot(
        int Batch,
        int Lane,
        int Cell,
        int Mirror,
        double Expected,
        float[] Sharing
    );
}

/// <summary>Parameters, with the log-likelihood and its gradient there.</summary>
/// <param name="Loadings">
/// The a of A = aa′, from which the next step starts; empty in the null model.
/// </param>
internal sealed record JointPoint(
    double[] Theta,
    double[] Loadings,
    double LogLikelihood,
    double[] Gradient
);

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The log likelihood of a variance model over all its families, with its gradient and information.
/// One thread uses an instance.
/// </summary>
/// <remarks>
/// The locus adds σa² π̂, and σd² (κ̂ − Δ + I). The second takes its variance from the residual, so
/// that it tests linkage alone whether or not the null model has polygenic dominance.
/// </remarks>
internal sealed class Likelihood
{
    private readonly TraitBatch[] batches;
    private readonly PairRow[][] pairs;
    private readonly BatchDerivatives derivatives;
    private readonly int count;
    private readonly int firstLocus;
    private readonly double constant;

    // [batch][term][cell]: the null model's matrices, then the locus's at the present position.
    private readonly Lane[][][] terms;

    // [family]: batch × lanes + lane.
    private readonly int[] slots;

    // [batch × parameters + parameter], and the lower triangle of the information.
    private readonly Lane[] gradients;
    private readonly Lane[] information;

    /// <param name="pairs">[family], as in the model; unused when there is no locus.</param>
    public Likelihood(
        VarianceModel model,
        TraitBatch[] batches,
        int locusTerms,
        PairRow[][] pairs,
        CancellationToken cancellation
    )
    {
        this.batches = batches;
        this.pairs = pairs;
        count = model.NullCount + locusTerms;
        firstLocus = model.Terms.Length;
        constant = model.IsStudent ? 0 : -model.Phenotypes.PersonCount * Math.Log(2 * Math.PI) / 2;
        derivatives = new BatchDerivatives(model, locusTerms, batches[0].Size, cancellation);

        // Before the markers are read, the additive locus has 2Φ and the dominance one has I.
        terms = Array.ConvertAll(batches, Lane[][] (batch) => locusTerms switch
            {
                0 => batch.Terms,
                1 => [.. batch.Terms, [.. batch.Terms[1]]],
                _ => [.. batch.Terms, [.. batch.Terms[1]], [.. batch.Terms[0]]],
            });
        slots = new int[model.Families.Length];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[batches[slot / DoubleLanes.Count].Members[slot % DoubleLanes.Count]] = slot;
        }

        gradients = new Lane[batches.Length * count];
        information = new Lane[count * count];
        Gradient = new double[count];
        Information = new double[count * count];
    }

    public double Value { get; private set; }

    public double[] Gradient { get; }

    /// <summary>Row-major. <see cref="Maximise"/> leaves it spoilt.</summary>
    public double[] Information { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int position)
    {
        for (int family = 0; family < slots.Length; family++)
        {
            (int batch, int lane) = Math.DivRem(slots[family], DoubleLanes.Count);
            int n = batches[batch].Size;
            Lane[] additive = terms[batch][firstLocus];
            Lane[] dominant = terms[batch][^1];
            foreach (ref readonly PairRow row in pairs[family].AsSpan())
            {
                int cell = row.A * n + row.B;
                int mirror = row.B * n + row.A;
                DoubleLanes.At(additive, cell, lane) = DoubleLanes.At(additive, mirror, lane) =
                    row.Sharing[position] + row.Shift;
                if (row.Both is not null)
                {
                    DoubleLanes.At(dominant, cell, lane) = DoubleLanes.At(dominant, mirror, lane) =
                        row.Both[position] - row.ExpectedBoth;
                }
            }
        }
    }

    /// <summary>Runs a fit that has been started to its end.</summary>
    public void Maximise(ScoringAscent ascent, Curvature curvature)
    {
        while (!ascent.IsDone)
        {
            Evaluate(ascent.Trial, curvature);
            ascent.Advance(Value, Gradient, Information);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] parameters, Curvature curvature)
    {
        Array.Clear(information);
        derivatives.Use(parameters, curvature);
        Lane value = Lane.Zero;
        for (int batch = 0; batch < batches.Length; batch++)
        {
            value += derivatives.Add(
                batches[batch],
                terms[batch],
                gradients.AsSpan(batch * count, count),
                information
            );
        }

        Value = Vector256.Sum(value) + constant;
        for (int i = 0; i < count; i++)
        {
            Lane sum = Lane.Zero;
            for (int cell = i; cell < gradients.Length; cell += count)
            {
                sum += gradients[cell];
            }

            Gradient[i] = Vector256.Sum(sum);
            for (int j = 0; j <= i; j++)
            {
                Information[i * count + j] = Information[j * count + i] = Vector256.Sum(
                    information[i * count + j]
                );
            }
        }
    }

    /// <summary>The inner product of some weights with one family's gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WeighFamilyGradient(int family, ReadOnlySpan<double> weights) =>
        DoubleLanes.Dot(
            weights,
            gradients.AsSpan(slots[family] / DoubleLanes.Count * count, count)
        )[slots[family] % DoubleLanes.Count];
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate;

/// <summary>
/// The normal log-likelihood of a batch of families and its gradient, with the space to work them
/// out.
/// </summary>
/// <param name="capacity">The most rows that a batch will have.</param>
internal sealed class BatchLikelihood(
    JointLayout layout,
    int capacity,
    CancellationToken cancellation
)
{
    private readonly Lanes[] residuals = new Lanes[capacity];
    private readonly Lanes[] weighted = new Lanes[capacity];
    private readonly Lanes[] pivotColumn = new Lanes[capacity];

    /// <summary>W = Σ⁻¹ at the last evaluation, row-major, with zeros for missing values.</summary>
    public Lanes[] Precision { get; } = new Lanes[capacity * capacity];

    /// <summary>
    /// Each lane's log-likelihood, less its constant; NaN where Σ is not positive definite.
    /// </summary>
    /// <param name="excess">Π − 2Φ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(JointBatch batch, ReadOnlySpan<double> theta, ReadOnlySpan<Lanes> excess)
    {
        int n = batch.Size;
        int rows = batch.Rows;
        FillCovariance(batch, theta, excess);
        Lanes deviance = DoubleLanes.Invert(Precision, pivotColumn.AsSpan(0, rows), cancellation);
        for (int row = 0; row < rows; row++)
        {
            Precision[row * rows + row] *= batch.Present[row];
            residuals[row] = batch.Values[row];
        }

        for (int c = 0; c < layout.Coefficients; c++)
        {
            for (int i = 0, first = batch.TraitOfCoefficient[c] * n; i < n; i++)
            {
                residuals[first + i] -= batch.Design[c * n + i] * theta[layout.Means + c];
            }
        }

        for (int row = 0; row < rows; row++)
        {
            weighted[row] = DoubleLanes.Dot(Precision.AsSpan(row * rows, rows), residuals);
            deviance += weighted[row] * residuals[row];
        }

        return deviance * -0.5;
    }

    /// <summary>
    /// Adds each lane's gradient in A at the last evaluation: ½ tr[(ωω′ − W) ∂Σ], where ω = W(y −
    /// Xβ).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLocusGradient(JointBatch batch, ReadOnlySpan<Lanes> excess, Span<Lanes> gradient)
    {
        for (int p = 0, element = 0; p < layout.Traits; p++)
        {
            for (int q = 0; q <= p; q++, element++)
            {
                gradient[element] += Surprise(batch, p, q, excess, batch.Varying);
            }
        }
    }

    /// <summary>The same in H and E, and X′ω for the means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddNuisanceGradient(JointBatch batch, Span<Lanes> gradient)
    {
        int n = batch.Size;
        for (int p = 0, element = 0; p < layout.Traits; p++)
        {
            for (int q = 0; q <= p; q++, element++)
            {
                Lanes environmental = default;
                for (int i = 0; i < n; i++)
                {
                    environmental +=
                        weighted[p * n + i] * weighted[q * n + i]
                        - Precision[(p * n + i) * batch.Rows + q * n + i];
                }

                gradient[layout.Heritable + element] += Surprise(
                    batch,
                    p,
                    q,
                    batch.Relationship,
                    n
                );
                gradient[layout.Environmental + element] +=
                    p == q ? environmental * 0.5 : environmental;
            }
        }

        for (int c = 0; c < layout.Coefficients; c++)
        {
            gradient[layout.Means + c] += DoubleLanes.Dot(
                batch.Design.AsSpan(c * n, n),
                weighted.AsSpan(batch.TraitOfCoefficient[c] * n)
            );
        }
    }

    /// <summary>
    /// The gradient in the element of traits p and q whose matrix among people is given, and is
    /// zero beyond some seats.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Surprise(JointBatch batch, int p, int q, ReadOnlySpan<Lanes> people, int seats)
    {
        int n = batch.Size;
        Lanes sum = default;
        ReadOnlySpan<Lanes> right = weighted.AsSpan(q * n, seats);
        for (int i = 0; i < seats; i++)
        {
            Lanes left = weighted[p * n + i];
            Lanes part = default;
            ReadOnlySpan<Lanes> precision = Precision.AsSpan(
                (p * n + i) * batch.Rows + q * n,
                right.Length
            );
            ReadOnlySpan<Lanes> row = people.Slice(i * n, right.Length);
            for (int j = 0; j < right.Length; j++)
            {
                part = Vector256.MultiplyAddEstimate(left * right[j] - precision[j], row[j], part);
            }

            sum += part;
        }

        return p == q ? sum * 0.5 : sum;
    }

    // The lower triangle of Σ. A missing value gets a row of the identity, which changes neither
    // the determinant nor the rest of the inverse.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCovariance(
        JointBatch batch,
        ReadOnlySpan<double> theta,
        ReadOnlySpan<Lanes> excess
    )
    {
        int n = batch.Size;
        for (int p = 0, element = 0; p < layout.Traits; p++)
        {
            for (int q = 0; q <= p; q++, element++)
            {
                Lanes locus = Vector256.Create(theta[element]);
                Lanes heritable = Vector256.Create(theta[layout.Heritable + element]);
                Lanes environmental = Vector256.Create(theta[layout.Environmental + element]);
                ReadOnlySpan<Lanes> presentInColumn = batch.Present.AsSpan(q * n, n);
                for (int i = 0; i < n; i++)
                {
                    Lanes present = batch.Present[p * n + i];
                    Span<Lanes> row = Precision.AsSpan(
                        (p * n + i) * batch.Rows + q * n,
                        p == q ? i + 1 : n
                    );
                    ReadOnlySpan<Lanes> shared = excess.Slice(i * n, n);
                    ReadOnlySpan<Lanes> related = batch.Relationship.AsSpan(i * n, n);
                    for (int j = 0; j < row.Length; j++)
                    {
                        row[j] =
                            (shared[j] * locus + related[j] * heritable)
                            * (present * presentInColumn[j]);
                    }

                    row[i] +=
                        present * presentInColumn[i] * environmental
                        + (p == q ? Lanes.One - present : default);
                }
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// A run of neighbouring strips, with a smaller basis for their columns where there is one.
/// </summary>
/// <remarks>
/// Scores change smoothly between markers, so a few columns span the rest. Multipliers then meet
/// only the basis, and each position's Z is a short sum of those products.
/// </remarks>
internal sealed class ScoreBlock
{
    public const int MostStrips = 16;
    public const int MostSites = MostStrips * Width;

    /// <summary>
    /// The longest part of a unit column that is left out. It is independent of the rest, so Z
    /// loses its square in variance.
    /// </summary>
    public const float Tolerance = 1e-3f;

    private const int Width = ScoreStrip.Width;

    // The basis must save a fifth of the work.
    private const double MostCost = 0.8;

    // Scores of dense markers have no smaller basis. A few strips show that at a tenth of the cost.
    private const int TrialStrips = 5;
    private const int MostTrialAxes = TrialStrips * Width - 2;

    public ScoreBlock(ScoreStrip[] strips)
    {
        Strips = strips;
        int clusters = strips[0].Columns[0].Length / Width;
        int sites = strips.Length * Width;
        int mostAxes = (int)(MostCost * clusters * sites / (clusters + sites)) / Width * Width;

        // With several components, a nearly singular V could magnify what is left out.
        if (
            strips[0].Columns.Length == 1
            && MayHaveBasis(strips)
            && FindBasis(strips, mostAxes) is { } found
        )
        {
            (Basis, Loadings) = found;
        }
    }

    public ScoreStrip[] Strips { get; }

    /// <summary>
    /// Orthonormal columns, laid out as strips are; empty when the strips are multiplied as they
    /// stand.
    /// </summary>
    public float[][] Basis { get; } = [];

    /// <summary>[strip][basis column × Width + site]</summary>
    public float[][] Loadings { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Dot(float[] left, float[] right)
    {
        ReadOnlySpan<Vector<float>> a = MemoryMarshal.Cast<float, Vector<float>>(left.AsSpan());
        ReadOnlySpan<Vector<float>> b = MemoryMarshal.Cast<float, Vector<float>>(right.AsSpan());
        Vector<float> even = default;
        Vector<float> odd = default;
        for (int i = 0; i < a.Length; i += 2)
        {
            even = Vector.MultiplyAddEstimate(a[i], b[i], even);
            odd = Vector.MultiplyAddEstimate(a[i + 1], b[i + 1], odd);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>
    /// Adds a multiple of the axis to the column, and returns the column's new squared length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Add(float[] column, float factor, float[] axis)
    {
        Span<Vector<float>> a = MemoryMarshal.Cast<float, Vector<float>>(column.AsSpan());
        Span<Vector<float>> b = MemoryMarshal.Cast<float, Vector<float>>(axis.AsSpan());
        Vector<float> squares = default;
        for (int i = 0; i < a.Length; i++)
        {
            Vector<float> sum = a[i] = Vector.MultiplyAddEstimate(
                new Vector<float>(factor),
                b[i],
                a[i]
            );
            squares += sum * sum;
        }

        return Vector.Sum(squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy(
        ReadOnlySpan<float> from,
        int fromStep,
        Span<float> to,
        int toStep,
        int count
    )
    {
        for (int i = 0; i < count; i++)
        {
            to[i * toStep] = from[i * fromStep];
        }
    }

    private static bool MayHaveBasis(ScoreStrip[] strips) =>
        strips.Length <= TrialStrips || FindBasis(strips[..TrialStrips], MostTrialAxes) is not null;

    /// <summary>
    /// Gram–Schmidt, each time along the column of which most is left. Null if that takes too many
    /// axes.
    /// </summary>
    private static (float[][] Basis, float[][] Loadings)? FindBasis(
        ScoreStrip[] strips,
        int mostAxes
    )
    {
        int clusters = strips[0].Columns[0].Length / Width;
        int sites = strips.Length * Width;
        int padded = clusters + (-clusters & (2 * Vector<float>.Count - 1));
        var residuals = new float[sites][];
        float[] squares = new float[sites];
        float[] left = new float[sites];
        for (int site = 0; site < sites; site++)
        {
            Copy(
                strips[site / Width].Columns[0].AsSpan(site % Width),
                Width,
                residuals[site] = new float[padded],
                1,
                clusters
            );
            left[site] = squares[site] = Dot(residuals[site], residuals[site]);
        }

        List<float[]> basis = [];
        float[][] loadings = Array.ConvertAll(strips, _ => new float[mostAxes * Width]);
        int axes = 0;
        for (int pivot; (pivot = WorstFitted(left, squares)) >= 0; axes++)
        {
            if (axes == mostAxes)
            {
                return null;
            }

            var axis = new float[padded];
            Add(axis, 1 / MathF.Sqrt(left[pivot]), residuals[pivot]);
            for (int site = 0; site < sites; site++)
            {
                float loading = Dot(residuals[site], axis);
                loadings[site / Width][axes * Width + site % Width] = loading;
                left[site] = Add(residuals[site], -loading, axis);
            }

            if (axes % Width == 0)
            {
                basis.Add(new float[clusters * Width]);
            }

            Copy(axis, 1, basis[^1].AsSpan(axes % Width), Width, clusters);
        }

        return ([.. basis], Array.ConvertAll(loadings, strip => strip[..(axes * Width)]));
    }

    /// <summary>
    /// The column with the largest share left over, or −1 when all are within the tolerance.
    /// </summary>
    private static int WorstFitted(float[] left, float[] squares)
    {
        int worst = -1;
        float most = Tolerance * Tolerance;
        for (int site = 0; site < left.Length; site++)
        {
            if (left[site] > most * squares[site])
            {
                worst = site;
                most = left[site] / squares[site];
            }
        }

        return worst;
    }
}

using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The expectation of table[vector], followed by the probability of each class if there are
/// classes.
/// </summary>
/// <param name="values">[class]: the table's entry, which saves reading a large table.</param>
internal sealed class MeanSummary(
    float[] table,
    VectorClasses? classes = null,
    double[]? values = null
) : IPosteriorSummary
{
    public float[] Table => table;

    public int Rows => 1 + (classes?.Count ?? 0);

    public Bandwidth? Bandwidth { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Summarise(ref Posterior posterior, Span<float> rows)
    {
        if (classes is not null)
        {
            posterior.ClassProbabilities(classes, rows[posterior.Lanes..]);
        }

        if (values is null || posterior.Lanes > 1)
        {
            posterior.Mean(table, rows);
            return;
        }

        double mean = 0;
        for (int k = 0; k < values.Length; k++)
        {
            mean += rows[1 + k] * values[k];
        }

        rows[0] = (float)mean;
    }
}

using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The expectation of table[vector], followed by the probability of each class if there are
/// classes.
/// </summary>
internal sealed class MeanSummary(float[] table, VectorClasses? classes = null) : IPosteriorSummary
{
    public float[] Table => table;

    public int Rows => 1 + (classes?.Count ?? 0);

    public Bandwidth? Bandwidth { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Summarise(ref Posterior posterior, Span<float> rows)
    {
        posterior.Mean(table, rows);
        if (classes is not null)
        {
            posterior.ClassProbabilities(classes, rows[posterior.Lanes..]);
        }
    }
}

namespace LinkageSig.Numerics;

/// <summary>
/// The alternative hypothesis: the set C of Lin and Zou's equation (2), in which the effect b lies.
/// </summary>
internal abstract class Cone
{
    /// <summary>The number of score components.</summary>
    public abstract int Dimension { get; }

    /// <summary>
    /// Prepares W(u) = u′V⁻¹u − min over b in C of (u − Rb)′V⁻¹(u − Rb) for one position.
    /// Both matrices are row-major, and V may be singular. An empty R means R = V.
    /// </summary>
    public abstract ConeProjector At(ReadOnlySpan<double> variance, ReadOnlySpan<double> slope);
}

/// <summary>The statistic W at one position. Threads share it.</summary>
internal abstract class ConeProjector
{
    /// <summary>
    /// W(u). When W(u) ≤ <paramref name="floor"/>, any value up to the floor will do, so a cheap
    /// bound may skip the work.
    /// </summary>
    public abstract double Statistic(ReadOnlySpan<double> score, double floor = 0);

    /// <summary>
    /// P(W ≥ statistic) when u is normal with variance V, or null where that has no closed form.
    /// </summary>
    public virtual double? Tail(double statistic) => null;
}

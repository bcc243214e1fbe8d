namespace LinkageSig.Scans.Triangle;

/// <summary>
/// The sharing probabilities that a test allows: a triangle in the (a, r) of
/// <see cref="TriangleLikelihood"/>, whose corners run anticlockwise.
/// </summary>
internal sealed record SharingRegion(
    (double A, double R) First,
    (double A, double R) Second,
    (double A, double R) Third
)
{
    /// <summary>Holmans': the null point, (0, ½, ½) and (0, 0, 1).</summary>
    public static SharingRegion Possible { get; } = new((0, 0), (1, 0), (0, 1));

    /// <summary>All probabilities: (1, 0, 0), (0, 1, 0) and (0, 0, 1).</summary>
    public static SharingRegion Unconstrained { get; } = new((-4, 1), (2, -1), (0, 1));

    public bool Holds(double a, double r)
    {
        bool IsLeftOf((double A, double R) from, (double A, double R) to) =>
            (to.A - from.A) * (r - from.R) >= (to.R - from.R) * (a - from.A);

        return IsLeftOf(First, Second) && IsLeftOf(Second, Third) && IsLeftOf(Third, First);
    }
}

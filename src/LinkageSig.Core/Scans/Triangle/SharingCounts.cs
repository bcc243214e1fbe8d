namespace LinkageSig.Scans.Triangle;

/// <summary>
/// How many affected sib pairs share 0, 1 and 2 alleles. Counts may be fractional.
/// </summary>
internal readonly record struct SharingCounts(double N0, double N1, double N2)
{
    private const double MaxCount = 1e12;

    // Three proportions with two decimals each may miss their sum by this much.
    private const double Rounding = 0.0151;

    public double Total => N0 + N1 + N2;

    /// <summary>The statistic without the constraint, on two degrees of freedom.</summary>
    public double UnconstrainedChiSquare => At(N0 / Total, N1 / Total, N2 / Total).ChiSquare;

    public bool AreWhole => double.IsInteger(N0) && double.IsInteger(N1) && double.IsInteger(N2);

    /// <summary>Whether these are shares of the whole, but for rounding: of 1, or of 100.</summary>
    public bool SumTo(double whole) => Math.Abs(Total / whole - 1) <= Rounding;

    /// <summary>The counts of this many pairs, in these proportions.</summary>
    /// <param name="wantsWhole">Takes the nearest whole counts, if they have that sum.</param>
    public SharingCounts Among(double pairs, bool wantsWhole)
    {
        double scale = pairs / Total;
        SharingCounts Rounded(SharingCounts shares, int digits) =>
            new(
                Math.Round(scale * shares.N0, digits),
                Math.Round(scale * shares.N1, digits),
                Math.Round(scale * shares.N2, digits)
            );

        return wantsWhole && Rounded(this, 0).Total == pairs ? Rounded(this, 0) : Rounded(this, 9);
    }

    /// <summary>What makes these counts unusable, or null.</summary>
    public string? Fault()
    {
        foreach (
            (string name, double count) in (ReadOnlySpan<(string, double)>)
                [(nameof(N0), N0), (nameof(N1), N1), (nameof(N2), N2)]
        )
        {
            if (count is not (>= 0 and <= MaxCount))
            {
                return FormattableString.Invariant(
                    $"{name} is {count}, but a count of pairs lies between 0 and {MaxCount:0e0}"
                );
            }
        }

        return Total > 0 ? null : "N0, N1 and N2 are all 0, so there are no pairs to test";
    }

    /// <summary>
    /// Holmans' rule: an estimate outside the triangle moves to the edge that it crossed, or to the
    /// null point.
    /// </summary>
    public TriangleFit Fit()
    {
        double total = Total;
        if (2 * N1 > total)
        {
            return N2 > N0 ? At(N0 / (N0 + N2) / 2, 0.5, N2 / (N0 + N2) / 2) : TriangleFit.Null;
        }

        if (2 * N0 > N1)
        {
            double z0 = (N0 + N1) / total / 3;
            return 4 * N2 > total ? At(z0, 2 * z0, N2 / total) : TriangleFit.Null;
        }

        return At(N0 / total, N1 / total, N2 / total);
    }

    private static double Term(double count, double ratio) =>
        count > 0 && ratio > 0 ? count * Math.Log(ratio) : 0;

    // The logs are weighted by the counts. Feng, Chen and Thompson's (2) weights them by the
    // estimates, which is not the likelihood ratio.
    private TriangleFit At(double z0, double z1, double z2) =>
        new(z0, z1, z2, Math.Max(0, 2 * (Term(N0, 4 * z0) + Term(N1, 2 * z1) + Term(N2, 4 * z2))));
}

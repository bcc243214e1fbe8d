namespace LinkageSig.Scans.Triangle;

/// <summary>
/// The score and observed information of a <see cref="TriangleLikelihood"/> at one point (a, r).
/// </summary>
internal readonly record struct TriangleQuadratic(
    double SlopeA,
    double SlopeR,
    double InformationAa,
    double InformationAr,
    double InformationRr
)
{
    public double Slope(double stepA, double stepR) => SlopeA * stepA + SlopeR * stepR;

    public double Curvature(double stepA, double stepR) =>
        InformationAa * stepA * stepA
        + 2 * InformationAr * stepA * stepR
        + InformationRr * stepR * stepR;

    /// <summary>
    /// The step from (a, r) to this model's maximum over the region.
    /// </summary>
    public (double A, double R) BestStep(double a, double r, SharingRegion region)
    {
        double determinant = InformationAa * InformationRr - InformationAr * InformationAr;
        if (determinant > 1e-12 * InformationAa * InformationRr)
        {
            double stepA = (InformationRr * SlopeA - InformationAr * SlopeR) / determinant;
            double stepR = (InformationAa * SlopeR - InformationAr * SlopeA) / determinant;
            if (region.Holds(a + stepA, r + stepR))
            {
                return (stepA, stepR);
            }
        }

        return Better(
            Better(
                AlongEdge(a, r, region.First, region.Second),
                AlongEdge(a, r, region.First, region.Third)
            ),
            AlongEdge(a, r, region.Second, region.Third)
        );
    }

    /// <summary>The best step from (a, r) to the edge between two corners.</summary>
    private (double A, double R) AlongEdge(
        double a,
        double r,
        (double A, double R) from,
        (double A, double R) to
    )
    {
        (double cornerA, double cornerR) = (from.A - a, from.R - r);
        (double edgeA, double edgeR) = (to.A - from.A, to.R - from.R);
        double slope =
            (SlopeA - InformationAa * cornerA - InformationAr * cornerR) * edgeA
            + (SlopeR - InformationAr * cornerA - InformationRr * cornerR) * edgeR;
        double curvature = Curvature(edgeA, edgeR);
        double share =
            slope <= 0 ? 0
            : slope >= curvature ? 1
            : slope / curvature;
        return (cornerA + share * edgeA, cornerR + share * edgeR);
    }

    private (double A, double R) Better((double A, double R) first, (double A, double R) second) =>
        Gain(second) > Gain(first) ? second : first;

    private double Gain((double A, double R) step) =>
        Slope(step.A, step.R) - Curvature(step.A, step.R) / 2;
}

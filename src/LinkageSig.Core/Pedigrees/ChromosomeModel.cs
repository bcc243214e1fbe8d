using LinkageSig.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>One number for a mother's meioses, and one for a father's.</summary>
internal readonly record struct BySex(double Female, double Male);

/// <summary>How one chromosome is inherited: its kind, and the map of each sex.</summary>
/// <remarks>Positions are sex-averaged Haldane cM, and on X those of the female map.</remarks>
internal sealed class ChromosomeModel
{
    private readonly double[] positions;
    private readonly BySex[] bySex;

    private ChromosomeModel(ChromosomeKind kind, double[] positions, BySex[] bySex) =>
        (Kind, this.positions, this.bySex) = (kind, positions, bySex);

    public static ChromosomeModel Autosome { get; } = new(ChromosomeKind.Autosome, [], []);

    public static ChromosomeModel X { get; } = new(ChromosomeKind.X, [], []);

    public ChromosomeKind Kind { get; }

    /// <summary>An autosome whose two maps are straight between some known points.</summary>
    /// <param name="positions">Strictly ascending.</param>
    /// <param name="bySex">Where each of those lies on the two maps.</param>
    public static ChromosomeModel WithTwoMaps(double[] positions, BySex[] bySex) =>
        new(ChromosomeKind.AutosomeWithTwoMaps, positions, bySex);

    /// <summary>
    /// Where a position lies on each map. Past the ends, both run at the average rate.
    /// </summary>
    public BySex Locate(double position)
    {
        if (positions.Length == 0)
        {
            return new BySex(position, position);
        }

        int found = Array.BinarySearch(positions, position);
        int next = found < 0 ? ~found : found;
        if (next == 0 || next == positions.Length)
        {
            int end = Math.Min(next, positions.Length - 1);
            double beyond = position - positions[end];
            return new BySex(bySex[end].Female + beyond, bySex[end].Male + beyond);
        }

        double share = (position - positions[next - 1]) / (positions[next] - positions[next - 1]);
        return new BySex(
            double.Lerp(bySex[next - 1].Female, bySex[next].Female, share),
            double.Lerp(bySex[next - 1].Male, bySex[next].Male, share)
        );
    }

    /// <summary>Adds the two maps to a hash. One map adds nothing.</summary>
    public Fingerprint AddTo(Fingerprint hash) =>
        bySex.Aggregate(hash, (sum, point) => sum.Add((float)point.Female).Add((float)point.Male));

    /// <summary>Between two positions in either order. An infinite one is unlinked.</summary>
    public BySex RecombinationFractions(double from, double to)
    {
        BySex start = Locate(from);
        BySex end = Locate(to);
        return new BySex(
            Haldane.RecombinationFraction(Math.Abs(end.Female - start.Female)),
            Haldane.RecombinationFraction(Math.Abs(end.Male - start.Male))
        );
    }
}

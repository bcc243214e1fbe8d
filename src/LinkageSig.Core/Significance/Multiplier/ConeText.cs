using LinkageSig.Numerics;
using LinkageSig.Scans.Multivariate.RankOne;
using LinkageSig.Scans.Multivariate.Semidefinite;

namespace LinkageSig.Significance.Multiplier;

/// <summary>
/// The Cone column of a score row: empty when each component is at least 0, "RankOne",
/// "Semidefinite", or generators such as "1 0; 1 1".
/// </summary>
internal static class ConeText
{
    private const string RankOne = "RankOne";
    private const string Semidefinite = "Semidefinite";

    public static string? Write(Cone cone) =>
        cone switch
        {
            PolyhedralCone polyhedral
                when Generators(polyhedral) == Generators(PolyhedralCone.Orthant(cone.Dimension)) =>
                null,
            PolyhedralCone polyhedral => Generators(polyhedral),
            RankOneCone => RankOne,
            SemidefiniteCone => Semidefinite,
            _ => throw new NotSupportedException($"{cone.GetType().Name} has no text form."),
        };

    /// <summary>Null when the text is not a cone of that dimension.</summary>
    public static Cone? Read(string? text, int dimension)
    {
        if (text is null)
        {
            return PolyhedralCone.Orthant(dimension);
        }

        bool isRankOne = text.Equals(RankOne, StringComparison.OrdinalIgnoreCase);
        if (isRankOne || text.Equals(Semidefinite, StringComparison.OrdinalIgnoreCase))
        {
            return Enumerable
                .Range(1, RankOneCone.MaxOrder)
                .Select(
                    Cone (order) => isRankOne ? new RankOneCone(order) : new SemidefiniteCone(order)
                )
                .FirstOrDefault(cone => cone.Dimension == dimension);
        }

        string[] parts = text.Split(';');
        double[][] generators =
        [
            .. parts.Select(part => ScoreRecord.ReadNumbers(part, dimension)).OfType<double[]>(),
        ];
        return generators.Length == parts.Length && parts.Length <= ScoreRowCollector.MostComponents
            ? new PolyhedralCone(generators)
            : null;
    }

    private static string Generators(PolyhedralCone cone) =>
        string.Join("; ", cone.Generators.Select(ScoreRecord.WriteNumbers));
}

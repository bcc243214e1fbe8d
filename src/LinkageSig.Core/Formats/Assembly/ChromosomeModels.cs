using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Says how each chromosome is inherited, from its placed markers.</summary>
internal static class ChromosomeModels
{
    // In cM. Maps that differ by less are one map, printed three times.
    private const double Rounding = 1e-6;

    /// <param name="markers">In map order.</param>
    public static Dictionary<int, ChromosomeModel> Of(List<PlacedMarker> markers)
    {
        Dictionary<int, ChromosomeModel> models = [];
        foreach (
            IGrouping<int, PlacedMarker> chromosome in markers
                .Where(marker => marker.IsOnX || marker.BySex is not null)
                .GroupBy(marker => marker.Chromosome)
        )
        {
            if ((chromosome.First().IsOnX ? ChromosomeModel.X : TwoMaps(chromosome)) is { } model)
            {
                models[chromosome.Key] = model;
            }
        }

        return models;
    }

    /// <summary>Null when the sexes recombine alike.</summary>
    private static ChromosomeModel? TwoMaps(IEnumerable<PlacedMarker> chromosome)
    {
        PlacedMarker[] distinct = [.. chromosome.DistinctBy(marker => marker.Position)];
        double[] positions = Array.ConvertAll(distinct, marker => marker.Position);
        BySex[] bySex = Array.ConvertAll(distinct, marker => marker.BySex!.Value);
        bool Differs(Func<BySex, double> map) =>
            Enumerable
                .Range(0, positions.Length)
                .Any(i =>
                    Math.Abs(map(bySex[i]) - map(bySex[0]) - (positions[i] - positions[0]))
                    > Rounding
                );
        return Differs(point => point.Female) || Differs(point => point.Male)
            ? ChromosomeModel.WithTwoMaps(positions, bySex)
            : null;
    }
}

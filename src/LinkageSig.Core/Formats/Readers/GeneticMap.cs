using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// A reference map of cM against base pairs, such as HapMap's, or one in PLINK's format.
/// </summary>
internal sealed class GeneticMap
{
    private static readonly string[] PhysicalKeys = [.. MapFile.BasePairKeys, "POSITION", "POS"];
    private static readonly string[] GeneticKeys =
    [
        .. MapFile.CentimorganKeys,
        "GPOSITION",
        "GENPOS",
    ];

    private readonly Dictionary<int, (double[] BasePairs, double[] Centimorgans)> chromosomes = [];

    public static GeneticMap Read(StudyDraft draft)
    {
        GeneticMap map = new();
        var points = draft.Options.GeneticMapPaths.SelectMany(path =>
            ReadPoints(draft.Files.ReadText(path), draft)
        );
        foreach (
            var group in points
                .GroupBy(point => ChromosomeNames.Number(point.Chromosome) ?? 0)
                .Where(group => group.Key > 0)
        )
        {
            MapEntry[] sorted =
            [
                .. group
                    .Where(point => !double.IsNaN(point.Position + point.BasePair))
                    .OrderBy(point => point.BasePair)
                    .DistinctBy(point => point.BasePair),
            ];
            if (
                sorted
                    .Skip(1)
                    .Where((point, before) => point.Position < sorted[before].Position)
                    .FirstOrDefault() is
                { } backwards
            )
            {
                throw backwards.Place.Fault(
                    "InvalidGeneticMap",
                    "The cM fall here while the base pairs rise. "
                        + "A genetic map must keep them in one order."
                );
            }

            if (sorted.Length > 1)
            {
                map.chromosomes[group.Key] = (
                    [.. sorted.Select(point => point.BasePair)],
                    [.. sorted.Select(point => point.Position)]
                );
            }
        }

        return map;
    }

    /// <summary>
    /// Linear between points, and at the chromosome's mean rate beyond its ends. NaN for a
    /// chromosome that the map lacks.
    /// </summary>
    public double Interpolate(int chromosome, double basePair)
    {
        if (double.IsNaN(basePair) || !chromosomes.TryGetValue(chromosome, out var points))
        {
            return double.NaN;
        }

        (double[] physical, double[] genetic) = points;
        int found = Array.BinarySearch(physical, basePair);
        int next = found < 0 ? ~found : found;
        (int left, int right) =
            next == 0 || next == physical.Length ? (0, physical.Length - 1) : (next - 1, next);
        return Math.Round(
            genetic[left]
                + (basePair - physical[left])
                    * (genetic[right] - genetic[left])
                    / (physical[right] - physical[left]),
            9
        );
    }

    private static IEnumerable<MapEntry> ReadPoints(SourceText text, StudyDraft draft)
    {
        if (
            TextTable.Find(text, names =>
                TextTable.Column(names, PhysicalKeys) >= 0
                && TextTable.Column(names, GeneticKeys) >= 0
            )
            is not { } table
        )
        {
            return
                text.Lines.Count > 0
                && text.Words(text.Lines[0]).Length is 4 or 6
                && MapFile.Read(text, draft) is { Style: MapStyle.Plink } map
                ? map.Entries
                : throw text.Place.Fault(
                    "InvalidGeneticMap",
                    "A genetic map needs the columns Chromosome, BP and cM, or PLINK's four."
                );
        }

        int chromosome = table.Column(MapFile.ChromosomeKeys);
        int physical = table.Column(PhysicalKeys);
        int genetic = table.Column(GeneticKeys);
        string? named = ChromosomeNames.InFileName(text.Path);
        if (chromosome < 0 && named is null)
        {
            throw table.Place.Fault(
                "InvalidGeneticMap",
                "There is no Chromosome column, and no chromosome in the file's name, "
                    + "as in map_chr8.txt."
            );
        }

        return table.Rows.Select(row =>
        {
            draft.Work.ThrowIfCancelled();
            Place place = table.At(row);
            return new MapEntry(
                "",
                chromosome < 0 ? named! : row[chromosome],
                Cells.Number(row[genetic], "The cM", place),
                place,
                Cells.Number(row[physical], "The base pair", place)
            );
        });
    }
}

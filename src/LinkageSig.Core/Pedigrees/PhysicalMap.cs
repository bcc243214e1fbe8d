namespace LinkageSig.Pedigrees;

/// <summary>Base pairs along a study's map, from those markers that have one.</summary>
internal sealed class PhysicalMap
{
    private readonly Dictionary<int, (double[] Positions, int[] BasePairs)> chromosomes = [];

    /// <param name="points">In order of position along each chromosome.</param>
    public PhysicalMap(IEnumerable<(int Chromosome, double Position, int? BasePair)> points)
    {
        var known = points.Where(point => point.BasePair is not null);
        foreach (var group in known.GroupBy(point => point.Chromosome))
        {
            // Each is in its own order, so markers that the maps order differently do no harm.
            int[] basePairs = [.. group.Select(point => point.BasePair!.Value)];
            Array.Sort(basePairs);
            chromosomes[group.Key] = ([.. group.Select(point => point.Position)], basePairs);
        }
    }

    public bool Covers(int chromosome) => chromosomes.ContainsKey(chromosome);

    /// <summary>
    /// Linear between markers, and the end marker's beyond them. Where the genetic map is flat,
    /// the middle of that stretch. Null for a chromosome without base pairs.
    /// </summary>
    public int? At(int chromosome, double position) =>
        (int?)(((long?)First(chromosome, position) + Last(chromosome, position)) / 2);

    /// <summary>The lowest base pair at a position, for the start of an interval.</summary>
    public int? First(int chromosome, double position) => Find(chromosome, position, false);

    /// <summary>The highest, for the end of an interval.</summary>
    public int? Last(int chromosome, double position) => Find(chromosome, position, true);

    private int? Find(int chromosome, double position, bool isLast)
    {
        if (!chromosomes.TryGetValue(chromosome, out var points))
        {
            return null;
        }

        (double[] positions, int[] basePairs) = points;
        position = Math.Clamp(position, positions[0], positions[^1]);
        int found = Array.BinarySearch(positions, position);
        if (found >= 0)
        {
            int step = isLast ? 1 : -1;
            while ((uint)(found + step) < positions.Length && positions[found + step] == position)
            {
                found += step;
            }

            return basePairs[found];
        }

        int next = ~found;
        double share = (position - positions[next - 1]) / (positions[next] - positions[next - 1]);
        return (int)Math.Round(double.Lerp(basePairs[next - 1], basePairs[next], share));
    }
}

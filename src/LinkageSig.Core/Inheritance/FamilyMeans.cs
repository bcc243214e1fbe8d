namespace LinkageSig.Inheritance;

/// <summary>A function's expectation given the markers, by family and position.</summary>
/// <param name="ownsParts">False when a <see cref="Sampling"/> keeps them.</param>
internal sealed class FamilyMeans(IMeans[] parts, bool ownsParts) : IDisposable
{
    /// <summary>
    /// The entropy information content at each position, when asked for and known.
    /// </summary>
    public double[]? Information { get; } =
        Entropy.Information(Array.ConvertAll(parts, part => part.Entropy));

    /// <summary>Every family's value at one position, in no particular order.</summary>
    public void Gather(int position, Span<float> values)
    {
        foreach (IMeans part in parts)
        {
            part.Gather(position, values);
            values = values[part.FamilyCount..];
        }
    }

    /// <summary>[place in <paramref name="families"/>][position].</summary>
    /// <param name="families">All that were asked about, ascending.</param>
    public float[][] Rows(int[] families, Work work)
    {
        var rows = new float[families.Length][];
        foreach (IMeans part in parts)
        {
            part.ForEachRow(
                (family, row) => rows[Array.BinarySearch(families, family)] = row,
                work
            );
        }

        return rows;
    }

    public ITiltedSum NewTiltedSum() =>
        parts is [IMeans only]
            ? only.NewTiltedSum()
            : new SumOfParts(Array.ConvertAll(parts, part => part.NewTiltedSum()));

    public void Dispose() => Array.ForEach(ownsParts ? parts : [], part => part.Dispose());

    private sealed class SumOfParts(ITiltedSum[] sums) : ITiltedSum
    {
        public int Position
        {
            set => Array.ForEach(sums, sum => sum.Position = value);
        }

        public (double Value, double Slope, double Curvature) At(double x)
        {
            (double Value, double Slope, double Curvature) total = default;
            foreach (ITiltedSum sum in sums)
            {
                (double value, double slope, double curvature) = sum.At(x);
                total = (total.Value + value, total.Slope + slope, total.Curvature + curvature);
            }

            return total;
        }
    }
}

using System.Runtime.InteropServices;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Grading;

/// <summary>
/// Cuts the values of a function of descent into a few dozen grades, from the lowest up. They are
/// about equally wide on the scale of normal scores, so the rare high values keep their detail.
/// </summary>
internal sealed class GradeScale
{
    private const double Width = 0.2;

    // Below this normal score all values are one grade.
    private const double Bottom = -2;

    // [grade]: its least key.
    private readonly int[] floors;

    /// <param name="weights">In proportion to each value's chance. Empty where all are equal.</param>
    public GradeScale(ReadOnlySpan<float> values, ReadOnlySpan<double> weights)
    {
        Dictionary<int, Bin> bins = [];
        for (int i = 0; i < values.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            ref Bin bin = ref CollectionsMarshal.GetValueRefOrAddDefault(
                bins,
                KeyOf(values[i]),
                out _
            );
            bin = bin.Plus(new Bin(weight, weight * values[i]));
        }

        double total = bins.Values.Sum(bin => bin.Weight);
        List<(int Floor, Bin Bin)> grades = [];
        double above = 0;
        double opened = double.PositiveInfinity;
        foreach ((int key, Bin bin) in bins.OrderByDescending(entry => entry.Key))
        {
            above += bin.Weight;
            double score = Math.Max(Bottom, Tails.NormalQuantile(Math.Min(1, above / total)));
            if (opened - score < Width)
            {
                grades[^1] = (key, grades[^1].Bin.Plus(bin));
            }
            else
            {
                grades.Add((key, bin));
                opened = score;
            }
        }

        grades.Reverse();
        floors = [.. grades.Select(grade => grade.Floor)];
        Values = [.. grades.Select(grade => grade.Bin.Sum / grade.Bin.Weight)];
        Probabilities = [.. grades.Select(grade => grade.Bin.Weight / total)];
    }

    public int Count => floors.Length;

    /// <summary>[grade]: the mean of its values.</summary>
    public double[] Values { get; }

    /// <summary>[grade], without linkage.</summary>
    public double[] Probabilities { get; }

    public int GradeOf(float value)
    {
        int found = Array.BinarySearch(floors, KeyOf(value));
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>Keeps the order of values, and their first two or three digits.</summary>
    private static int KeyOf(float value)
    {
        int size = BitConverter.SingleToInt32Bits(Math.Abs(value)) >> 15;
        return value < 0 ? -size : size;
    }

    private readonly record struct Bin(double Weight, double Sum)
    {
        public Bin Plus(Bin other) => new(Weight + other.Weight, Sum + other.Sum);
    }
}

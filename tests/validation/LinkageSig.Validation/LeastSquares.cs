using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Validation;

/// <summary>
/// The ordinary t test of Haseman–Elston regression in sib pairs. Lin and Zou do not define it, but
/// their figures resemble it.
/// </summary>
internal static class LeastSquares
{
    /// <summary>The largest one-sided t², for the first trait.</summary>
    public static double Maximum(Study phenotypes, IEnumerable<ChromosomeData> chromosomes)
    {
        double[][] pairs =
        [
            .. phenotypes.Families.Select(family =>
                Array.FindAll(family.Values[0], double.IsFinite)
            ),
        ];
        double mean = pairs.Average(pair => pair.Average());
        float[] responses = Array.ConvertAll(pairs, pair =>
            (float)((pair[0] - mean) * (pair[1] - mean))
        );
        TensorPrimitives.Subtract(responses, responses.Average(), responses);
        double explained = chromosomes.Max(data => MostExplained(responses, data.Ibd!.Families));
        return (responses.Length - 2)
            * explained
            / (TensorPrimitives.SumOfSquares<float>(responses) - explained);
    }

    /// <summary>
    /// The largest sum of squares that a positive slope explains at any position.
    /// </summary>
    private static double MostExplained(float[] responses, IReadOnlyList<FamilyIbd> families)
    {
        int positions = families[0].Sharing[0].Length;
        float[] products = new float[positions];
        float[] sums = new float[positions];
        float[] squares = new float[positions];
        for (int family = 0; family < responses.Length; family++)
        {
            float[] sharing = families[family].Sharing.Single();
            TensorPrimitives.MultiplyAdd(sharing, responses[family], products, products);
            TensorPrimitives.Add(sharing, sums, sums);
            TensorPrimitives.MultiplyAdd(sharing, sharing, squares, squares);
        }

        return Enumerable
            .Range(0, positions)
            .Max(at =>
                Math.Pow(Math.Max(0, products[at]), 2)
                / (squares[at] - sums[at] * sums[at] / responses.Length)
            );
    }
}

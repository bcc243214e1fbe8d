using LinkageSig.Inheritance;

namespace LinkageSig.Scans.Quantitative;

/// <summary>One sib pair's centred response, and its IBD along a grid.</summary>
internal readonly record struct SibPair(double Response, PairRow Row);

/// <summary>
/// One trait's Haseman–Elston response in every pair of full sibs, scaled so that its slope is a
/// share of the variance.
/// </summary>
internal sealed class SibPairResponses
{
    private readonly bool squaredDifference;

    // [the study's family][cell], over its measured people; NaN where the two are not full sibs,
    // and null without such a pair.
    private readonly double[]?[] responses;
    private readonly Relatives?[] relatives;

    public SibPairResponses(VarianceModel model, bool squaredDifference)
    {
        Model = model;
        this.squaredDifference = squaredDifference;
        Phenotypes phenotypes = model.Phenotypes;
        int familyCount = phenotypes.Study.Families.Count;
        responses = new double[familyCount][];
        relatives = new Relatives[familyCount];
        Totals = new double[familyCount];
        double[] coefficients = phenotypes.LeastSquares();
        coefficients[0] = model.Population.Mean ?? coefficients[0];
        double variance = model.Population.Variance ?? phenotypes.Moments().Variance;
        double sum = 0;
        for (int f = 0; f < model.Families.Length; f++)
        {
            MeasuredFamily family = phenotypes.Families[f];
            double[] residuals = family.Residuals(coefficients);
            double[] matrix = new double[family.Count * family.Count];
            Array.Fill(matrix, double.NaN);
            foreach ((int first, int second) in PairsOf(model.Families[f]))
            {
                int a = Array.BinarySearch(family.People, first);
                int b = Array.BinarySearch(family.People, second);
                double response = squaredDifference
                    ? -Math.Pow(residuals[a] - residuals[b], 2) / 2
                    : residuals[a] * residuals[b];
                matrix[a * family.Count + b] = response / variance;
                sum += response / variance;
                PairCount++;
                responses[family.Index] = matrix;
                relatives[family.Index] = model.Families[f];
            }
        }

        for (int family = 0; family < familyCount; family++)
        {
            foreach (ref double response in responses[family].AsSpan())
            {
                response -= sum / PairCount;
                Totals[family] += double.IsNaN(response) ? 0 : response;
            }
        }
    }

    public VarianceModel Model { get; }

    public int PairCount { get; }

    /// <summary>[the study's family]: the sum of its centred responses.</summary>
    public double[] Totals { get; }

    public static IEnumerable<(int First, int Second)> PairsOf(Relatives family) =>
        family.VaryingPairs.Where(pair =>
            family.Family.Pedigree.AreFullSibs(pair.First, pair.Second)
        );

    public bool HasPairs(int family) => responses[family] is not null;

    /// <summary>The family's sib pairs that have a row of IBD. Any other deviates by 0.</summary>
    public SibPair[] Rows(int family, FamilyIbd ibd, bool withDominance)
    {
        if (relatives[family] is not { } people)
        {
            return [];
        }

        PairRow[] rows = people.Rows(ibd, withDominance);
        List<SibPair> pairs = new(rows.Length);
        foreach (PairRow row in rows)
        {
            double response = responses[family]![row.A * people.People.Length + row.B];
            if (!double.IsNaN(response))
            {
                pairs.Add(
                    new SibPair(response, squaredDifference ? LessOwnSharing(row, rows) : row)
                );
            }
        }

        return [.. pairs];
    }

    /// <summary>
    /// An inbred sib's own variance depends on the locus too, so a squared difference follows πᵢⱼ −
    /// (πᵢᵢ + πⱼⱼ)/2.
    /// </summary>
    private static PairRow LessOwnSharing(PairRow pair, PairRow[] rows)
    {
        foreach (PairRow own in rows)
        {
            if (own.A == own.B && (own.A == pair.A || own.A == pair.B))
            {
                pair = pair with
                {
                    Sharing =
                    [
                        .. pair.Sharing.Zip(own.Sharing, (shared, self) => shared - self / 2),
                    ],
                    ExpectedSharing = pair.ExpectedSharing - own.ExpectedSharing / 2,
                };
            }
        }

        return pair;
    }
}

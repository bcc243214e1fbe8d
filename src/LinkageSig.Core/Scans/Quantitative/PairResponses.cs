using LinkageSig.Inheritance;

namespace LinkageSig.Scans.Quantitative;

/// <summary>One pair's centred response, its kind, and its IBD along a grid.</summary>
internal readonly record struct PairResponse(double Response, int Kind, PairRow Row);

/// <summary>
/// One trait's Haseman–Elston response in every pair of full sibs, or of any relatives, scaled so
/// that its slope is a share of the variance.
/// </summary>
/// <remarks>
/// Each kind of pair has its own intercept, since closer relatives are more alike without linkage.
/// </remarks>
internal sealed class PairResponses
{
    private readonly bool squaredDifference;
    private readonly bool allRelatives;

    // [the study's family][cell], over its measured people; null where the two are not a pair, and
    // for a family that has none.
    private readonly (double Response, int Kind)?[]?[] responses;
    private readonly Relatives?[] relatives;

    public PairResponses(VarianceModel model, bool squaredDifference, bool allRelatives)
    {
        this.allRelatives = allRelatives;
        Model = model;
        this.squaredDifference = squaredDifference;
        Phenotypes phenotypes = model.Phenotypes;
        int familyCount = phenotypes.Study.Families.Count;
        responses = new (double, int)?[familyCount][];
        relatives = new Relatives[familyCount];
        double[] coefficients = phenotypes.LeastSquares();
        coefficients[0] = model.Population.Mean ?? coefficients[0];
        double variance = model.Population.Variance ?? phenotypes.Moments().Variance;
        Dictionary<(double, double, bool), int> kinds = [];
        for (int f = 0; f < model.Families.Length; f++)
        {
            MeasuredFamily family = phenotypes.Families[f];
            double[] residuals = family.Residuals(coefficients);
            var matrix = new (double, int)?[family.Count * family.Count];
            foreach ((int first, int second) in PairsOf(model.Families[f]))
            {
                int a = Array.BinarySearch(family.People, first);
                int b = Array.BinarySearch(family.People, second);
                double response = squaredDifference
                    ? -Math.Pow(residuals[a] - residuals[b], 2) / 2
                    : residuals[a] * residuals[b];
                (double, double, bool) kind = allRelatives
                    ? KindOf(model.Families[f], a, b)
                    : default;
                kinds.TryAdd(kind, kinds.Count);
                matrix[a * family.Count + b] = (response / variance, kinds[kind]);
                responses[family.Index] = matrix;
                relatives[family.Index] = model.Families[f];
            }
        }

        Counts = new int[kinds.Count];
        Totals = Array.ConvertAll(responses, _ => new double[kinds.Count]);
        Centre();
    }

    public VarianceModel Model { get; }

    /// <summary>[kind]: the number of such pairs.</summary>
    public int[] Counts { get; }

    public int PairCount => Counts.Sum();

    /// <summary>[the study's family][kind]: the sum of its centred responses.</summary>
    public double[][] Totals { get; }

    public IEnumerable<(int First, int Second)> PairsOf(Relatives family) =>
        family.VaryingPairs.Where(pair =>
            allRelatives
                ? pair.First != pair.Second
                : family.Family.Pedigree.AreFullSibs(pair.First, pair.Second)
        );

    public bool HasPairs(int family) => responses[family] is not null;

    /// <summary>Each pair's centred response, as the weight of its sharing.</summary>
    public IEnumerable<SharingTerm> Terms(int family) =>
        relatives[family]!
            .Terms(family, Array.ConvertAll(responses[family]!, cell => cell?.Response ?? 0))
            .Where(term => term.OnSharing != 0);

    /// <summary>The family's pairs that have a row of IBD. Any other deviates by 0.</summary>
    public PairResponse[] Rows(int family, FamilyIbd ibd, bool withDominance)
    {
        if (relatives[family] is not { } people)
        {
            return [];
        }

        PairRow[] rows = people.Rows(ibd, withDominance);
        List<PairResponse> pairs = new(rows.Length);
        foreach (PairRow row in rows)
        {
            if (
                responses[family]![row.A * people.People.Length + row.B] is
                (double response, int kind)
            )
            {
                pairs.Add(
                    new PairResponse(
                        response,
                        kind,
                        squaredDifference ? LessOwnSharing(row, rows) : row
                    )
                );
            }
        }

        return [.. pairs];
    }

    /// <summary>
    /// What sets a pair's expected response: kinship, inbreeding, and being sibs.
    /// </summary>
    private static (double, double, bool) KindOf(Relatives family, int a, int b)
    {
        int n = family.People.Length;
        return (
            family.Additive[a * n + b],
            family.Additive[a * n + a] + family.Additive[b * n + b],
            family.Family.Pedigree.AreFullSibs(family.People[a], family.People[b])
        );
    }

    private void Centre()
    {
        var sums = new double[Counts.Length];
        foreach ((double, int)? cell in responses.SelectMany(matrix => matrix ?? []))
        {
            if (cell is (double response, int kind))
            {
                sums[kind] += response;
                Counts[kind]++;
            }
        }

        for (int family = 0; family < responses.Length; family++)
        {
            foreach (ref (double Response, int Kind)? cell in responses[family].AsSpan())
            {
                if (cell is (double response, int kind))
                {
                    cell = (response - sums[kind] / Counts[kind], kind);
                    Totals[family][kind] += cell.Value.Response;
                }
            }
        }
    }

    /// <summary>
    /// An inbred person's own variance depends on the locus too, so a squared difference follows
    /// πᵢⱼ − (πᵢᵢ + πⱼⱼ)/2.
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

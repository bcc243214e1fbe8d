using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>The score for linkage under the null fit, and its variance, along one grid.</summary>
/// <remarks>
/// A block is four positions, and a strip is a run of blocks. Where the markers give no
/// information, everything is 0.
/// </remarks>
internal sealed class ScoreSums
{
    // The imputed covariance is a difference of floats, so below this share of the squared weights
    // it is rounding.
    private const double ImputedRounding = 1e-6;

    // The imputed variance is healthy while it is at least this share of the steady one.
    private const double HealthyShare = 0.6;

    // A strip is narrowed until a family's matrices along it stay in the cache.
    private const int WidestStrip = 16;
    private const int MostVectors = 4096;

    private readonly ScoredFamily[] families;
    private readonly ScoreVariance kind;
    private readonly int components;
    private readonly int nuisanceCount;
    private readonly int pairCount;
    private readonly int blocks;
    private readonly int width;
    private readonly double squaredWeights;

    // Each is [strip][element × width + block].
    private readonly Lane[][] scores;
    private readonly Lane[][] variances;
    private readonly Lane[][] information;
    private readonly Lane[][] nuisance;

    public ScoreSums(
        ScoredFamily[] families,
        int components,
        ScoreVariance kind,
        int positions,
        ScanDetail detail,
        Work work
    )
    {
        this.families = families;
        this.components = components;
        this.kind = kind;
        blocks = DoubleLanes.Blocks(positions);
        int mostPairs = 0;
        int mostPeople = 0;
        foreach ((ScoreCoefficients weights, PairRow[] pairs, _, _, _) in families)
        {
            pairCount += pairs.Length;
            mostPairs = Math.Max(mostPairs, pairs.Length);
            mostPeople = Math.Max(mostPeople, weights.Working.Count);
            foreach (PairRow pair in pairs)
            {
                double weight = pair.Weight(weights.Score, weights.Working.Count);
                squaredWeights += weight * weight;
            }
        }

        if (detail == ScanDetail.Full)
        {
            nuisanceCount = families[0].Influence.Length;
            FamilyScores = new float[families.Length * components][];
            for (int row = 0; row < FamilyScores.Length; row++)
            {
                FamilyScores[row] = new float[positions];
            }
        }

        width = Math.Clamp(
            MostVectors / (mostPeople * mostPeople),
            1,
            Math.Min(WidestStrip, blocks)
        );
        int strips = (blocks + width - 1) / width;
        scores = new Lane[strips][];
        variances = new Lane[strips][];
        information = new Lane[strips][];
        nuisance = new Lane[strips][];
        work.For(
            strips,
            () => new FamilyTerms(components, mostPairs, mostPeople, width, work.Cancellation),
            SumStrip
        );
    }

    /// <summary>
    /// [family × components + component][position]: the efficient scores. Only with full detail.
    /// </summary>
    public float[][]? FamilyScores { get; }

    public double Score(int position, int component = 0) => Read(scores, position, component);

    /// <summary>Of the first component.</summary>
    public double Variance(int position) => Read(variances, position, 0);

    public double Z(int position) =>
        Variance(position) > 0 ? Score(position) / Math.Sqrt(Variance(position)) : 0;

    /// <summary>
    /// Row-major over the components. It is computed with full detail, or when it is the variance.
    /// </summary>
    public double[] Information(int position)
    {
        double Cell(int cell) => Read(information, position, cell);
        return components == 1 ? [Cell(0)] : [Cell(0), Cell(2), Cell(2), Cell(3)];
    }

    /// <summary>
    /// [component × null parameters + parameter]: the information that the locus shares with each.
    /// Only with full detail.
    /// </summary>
    public double[] SharedInformation(int position) =>
        [
            .. Enumerable
                .Range(0, components * nuisanceCount)
                .Select(element => Read(nuisance, position, element)),
        ];

    /// <summary>
    /// The imputed variance has terms of either sign, so one heavy family can bring it to 0 and the
    /// LOD to any height. Once it is not healthy the steady one takes over, and at 0 has wholly.
    /// </summary>
    private static Lane Steadied(Lane imputed, Lane steady)
    {
        Lane mirrored = steady - Vector256.Max(imputed, Lane.Zero) * (1 / HealthyShare - 1);
        return Vector256.Max(imputed, mirrored);
    }

    private double Read(Lane[][] sums, int position, int element)
    {
        (int strip, int block) = Math.DivRem(position / DoubleLanes.Count, width);
        return DoubleLanes.At(sums[strip], element * width + block, position % DoubleLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumStrip(int strip, FamilyTerms terms)
    {
        int start = strip * width * DoubleLanes.Count;
        int length = Math.Min(width, blocks - strip * width);
        scores[strip] = new Lane[components * width];
        variances[strip] = new Lane[length];
        information[strip] = new Lane[components * components * width];
        nuisance[strip] = new Lane[components * nuisanceCount * width];
        Lane[] squaredDeviations = new Lane[length];
        Lane[] own = new Lane[length];
        Lane[] cluster = new Lane[length];
        Lane[] steady = new Lane[length];
        for (int f = 0; f < families.Length; f++)
        {
            ref readonly ScoredFamily family = ref families[f];
            terms.Load(family, start, squaredDeviations);
            for (int c = 0; c < components; c++)
            {
                Array.Clear(own);
                terms.AddWeighted(c, family.Weights.Score, own);
                DoubleLanes.AddMultiple(1, own, scores[strip].AsSpan(c * width));
                for (int block = 0; FamilyScores is not null && block < length; block++)
                {
                    DoubleLanes.Store(
                        own[block],
                        FamilyScores[f * components + c],
                        start + block * DoubleLanes.Count
                    );
                }

                for (int parameter = 0; parameter < nuisanceCount; parameter++)
                {
                    terms.AddWeighted(
                        c,
                        family.Weights.NuisanceSlopes[parameter],
                        nuisance[strip].AsSpan((c * nuisanceCount + parameter) * width)
                    );
                }
            }

            if (kind == ScoreVariance.Empirical)
            {
                DoubleLanes.AddMultiple(1, own, cluster);
                if (family.EndsCluster)
                {
                    DoubleLanes.AddProducts(1, cluster, cluster, variances[strip]);
                    Array.Clear(cluster);
                }
            }

            if (kind == ScoreVariance.Imputed)
            {
                terms.AddImputedVariance(variances[strip]);
                terms.AddSteadyVariance(steady);
            }
            else if (
                kind == ScoreVariance.Information
                || (kind == ScoreVariance.Empirical && FamilyScores is not null)
            )
            {
                terms.AddInformation(information[strip]);
            }
        }

        ProjectOutNuisance(strip, KeepInformed(strip, squaredDeviations, steady));
    }

    /// <summary>
    /// Settles the variance, clears the lanes that have no information, and returns the masks of
    /// the others.
    /// </summary>
    private Lane[] KeepInformed(int strip, Lane[] squaredDeviations, Lane[] steady)
    {
        var informed = new Lane[squaredDeviations.Length];
        Lane floor = Vector256.Create(
            kind == ScoreVariance.Imputed ? ImputedRounding * squaredWeights : 0
        );
        for (int block = 0; block < informed.Length; block++)
        {
            Lane variance = kind switch
            {
                ScoreVariance.Information => information[strip][block],
                ScoreVariance.Pooled => squaredDeviations[block] * (squaredWeights / pairCount),
                ScoreVariance.Imputed => Steadied(variances[strip][block], steady[block]),
                _ => variances[strip][block],
            };
            variances[strip][block] = variance;
            Lane varies = Vector256.GreaterThan(
                squaredDeviations[block],
                Vector256.Create(PairRow.NoInformation * pairCount)
            );
            informed[block] = varies & Vector256.GreaterThan(variance, floor);
            foreach (
                Lane[] sums in (ReadOnlySpan<Lane[]>)
                    [scores[strip], variances[strip], information[strip], nuisance[strip]]
            )
            {
                for (int i = block; i < sums.Length; i += width)
                {
                    sums[i] &= informed[block];
                }
            }
        }

        return informed;
    }

    /// <summary>Makes the family scores the efficient ones: Lin and Zou's (A2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ProjectOutNuisance(int strip, Lane[] informed)
    {
        var projection = new Lane[informed.Length];
        for (int row = 0; row < FamilyScores?.Length; row++)
        {
            (int family, int c) = Math.DivRem(row, components);
            Array.Clear(projection);
            for (int parameter = 0; parameter < nuisanceCount; parameter++)
            {
                DoubleLanes.AddMultiple(
                    families[family].Influence[parameter],
                    nuisance[strip]
                        .AsSpan((c * nuisanceCount + parameter) * width, informed.Length),
                    projection
                );
            }

            for (
                int block = 0, start = strip * width * DoubleLanes.Count;
                block < informed.Length;
                block++, start += DoubleLanes.Count
            )
            {
                DoubleLanes.Store(
                    (DoubleLanes.Load(FamilyScores[row], start) - projection[block])
                        & informed[block],
                    FamilyScores[row],
                    start
                );
            }
        }
    }
}

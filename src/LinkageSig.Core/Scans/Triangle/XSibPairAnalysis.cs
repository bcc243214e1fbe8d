using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Triangle;

internal enum SibPairKind
{
    Brothers,
    Sisters,
    Mixed,
}

/// <summary>
/// The maximum likelihood score of affected sib pairs on X, where only the mother's allele can
/// differ between them (Cordell, Kawaguchi, Todd and Farrall, 1995).
/// </summary>
/// <remarks>
/// Each kind of pair has its own chance (1 + a)/2 of sharing it, with 0 ≤ a ≤ 1. A pair that shares
/// it with chance m, given the markers, has the likelihood ratio 1 + a x, where x = 2m − 1. The
/// three maxima are added.
/// </remarks>
internal sealed class XSibPairAnalysis : Analysis
{
    private const int Kinds = 3;

    // Below this information per unit weight, x is the rounding error of pairs with no data.
    private const double NoInformation = 1e-11;

    // [kind]
    private readonly AffectedSibPair[][] pairs;
    private readonly int[] families;

    public XSibPairAnalysis(Study study, int trait, AffectedSibPair[] all)
        : base(Statistic.TriangleAsp, [study.Traits[trait].Name])
    {
        ILookup<SibPairKind, AffectedSibPair> byKind = all.ToLookup(pair => KindOf(study, pair));
        pairs = [.. Enum.GetValues<SibPairKind>().Select(kind => byKind[kind].ToArray())];
        families = [.. all.Select(pair => pair.Family).Distinct().Order()];
        IbdRequest = new IbdRequest(AffectedSibPairs.People(study, all), IbdDetail.Sharing);
        PairsAreIndependent = IbdRequest.People.Sum(sibs => sibs.Length) == 2 * all.Length;
    }

    public override IReadOnlyList<int> Families => families;

    public override IbdRequest IbdRequest { get; }

    public override IReadOnlyList<string> Components { get; } = Enum.GetNames<SibPairKind>();

    /// <summary>One for each set of kinds, as a bit mask.</summary>
    public override IReadOnlyList<IEnumerable<SharingTerm>> Directions =>
        [.. Enumerable.Range(1, (1 << Kinds) - 1).Select(Along)];

    public override PointwiseLaw Law => PointwiseLaw.Triangle;

    /// <summary>[kind].</summary>
    public int[] PairCounts => Array.ConvertAll(pairs, ofKind => ofKind.Length);

    /// <summary>Whether no sibship gives more than one pair.</summary>
    public bool PairsAreIndependent { get; }

    /// <summary>
    /// The large-sample tail: each kind adds a degree of freedom half of the time (Nyholt, 2000).
    /// </summary>
    public static double Tail(double chiSquare, int kinds) =>
        kinds switch
        {
            <= 1 => Tails.OneSided(chiSquare),
            2 => Tails.ChiBarSquare(chiSquare, 0.25, 0.5, 0.25),
            _ => Tails.ChiBarSquare(chiSquare, 0.125, 0.375, 0.375, 0.125),
        };

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        float[][][] x = Array.ConvertAll(pairs, ofKind =>
            Array.ConvertAll(ofKind, pair => Excess(data, pair))
        );
        int count = data.Grid.Positions.Length;
        var information = new double[count][];
        ScanPoint[] points = PositionFit.All(
            count,
            () => pairs.Select((ofKind, kind) => new KindLikelihood(ofKind, x[kind])).ToArray(),
            (position, likelihoods) =>
            {
                KindFit[] fits = Array.ConvertAll(likelihoods, each => each.Maximise(position));
                ScanPoint point = new(double.NaN, fits.Sum(fit => fit.ChiSquare));
                if (detail != ScanDetail.Full)
                {
                    return point;
                }

                information[position] = new double[Kinds * Kinds];
                for (int kind = 0; kind < Kinds; kind++)
                {
                    information[position][kind * (Kinds + 1)] = fits[kind].Information;
                }

                return Describe(point, fits) with
                {
                    Information = data.Ibd!.Information?[position],
                };
            },
            work
        );
        FamilyScores? scores =
            detail == ScanDetail.Full
                ? new(Kinds, Scores(x, count)) { Variance = information }
                : null;
        return new ChromosomeScan(data.Grid, points, scores);
    }

    private static SibPairKind KindOf(Study study, AffectedSibPair pair)
    {
        Pedigree pedigree = study.Families[pair.Family].Pedigree;
        return (pedigree[pair.First].Sex, pedigree[pair.Second].Sex) switch
        {
            (Sex.Male, Sex.Male) => SibPairKind.Brothers,
            (Sex.Female, Sex.Female) => SibPairKind.Sisters,
            _ => SibPairKind.Mixed,
        };
    }

    /// <summary>A pair's x along the grid.</summary>
    private IEnumerable<SharingTerm> Along(int kinds)
    {
        // [kind]: the rise in m for a unit of π.
        double[] slopes = [0.5, 2, 1];
        return pairs.SelectMany(
            (ofKind, kind) =>
                ofKind.Select(pair => new SharingTerm(
                    pair.Family,
                    pair.First,
                    pair.Second,
                    (kinds >> kind & 1) * pair.Weight * slopes[kind]
                ))
        );
    }

    private static float[] Excess(ChromosomeData data, AffectedSibPair pair)
    {
        FamilyIbd ibd = data.Ibd!.Families[pair.Family];
        int row = ibd.Pairs.Index().First(each => each.Item == (pair.First, pair.Second)).Index;
        Pedigree pedigree = data.Families[pair.Family].Pedigree;
        double expected = 2 * pedigree.KinshipOnX(pair.First, pair.Second);

        // The maternal allele moves π by ±¼, and twice as far for each male.
        double Copies(int person) => pedigree[person].Sex == Sex.Male ? 2 : 1;
        double reach = Copies(pair.First) * Copies(pair.Second) / 4;
        return Array.ConvertAll(ibd.Sharing[row], sharing =>
            (float)Math.Clamp((sharing - expected) / reach, -1, 1)
        );
    }

    /// <summary>Z0 to Z2 count real alleles over all the pairs: sisters share their father's.</summary>
    private ScanPoint Describe(ScanPoint point, KindFit[] fits)
    {
        double total = fits.Sum(fit => fit.Weight);
        KindFit sisters = fits[(int)SibPairKind.Sisters];
        double maternal = fits.Sum(fit => fit.Weight * fit.Sharing) / total;
        double both = sisters.Weight * sisters.Sharing / total;
        double none = 1 - maternal - sisters.Weight * (1 - sisters.Sharing) / total;

        // Sib pairs are uncorrelated, so weights scale each kind's statistic by its score's
        // variance over its information.
        KindFit[] informed = Array.FindAll(fits, fit => fit.Information > 0);
        double deflated = informed.Sum(fit => fit.ChiSquare * fit.Information / fit.Variance);
        return point with
        {
            PValue = Tail(deflated, informed.Length),
            Effect = maternal - 0.5,
            Extras =
            [
                ("Z0", Math.Max(0, none)),
                ("Z1", 1 - none - both),
                ("Z2", both),
                .. Components
                    .Zip(fits)
                    .Where(kind => kind.Second.Weight > 0)
                    .Select(kind => ($"{kind.First}Sharing", kind.Second.Sharing)),
            ],
        };
    }

    private float[][] Scores(float[][][] x, int count)
    {
        float[][] scores =
        [
            .. Enumerable.Range(0, Kinds * families.Length).Select(_ => new float[count]),
        ];
        for (int kind = 0; kind < Kinds; kind++)
        {
            foreach ((AffectedSibPair pair, float[] excess) in pairs[kind].Zip(x[kind]))
            {
                float[] own = scores[Kinds * Array.BinarySearch(families, pair.Family) + kind];
                for (int position = 0; position < count; position++)
                {
                    own[position] += (float)pair.Weight * excess[position];
                }
            }
        }

        return scores;
    }

    /// <param name="Weight">Of all the pairs of this kind.</param>
    /// <param name="Sharing">Their fitted chance of sharing the maternal allele.</param>
    /// <param name="Variance">Of the score.</param>
    private readonly record struct KindFit(
        double Weight,
        double Sharing,
        double ChiSquare,
        double Information,
        double Variance
    );

    /// <summary>Σ w log(1 + a x) over one kind's pairs, for one thread.</summary>
    private sealed class KindLikelihood : ILikelihoodCurve
    {
        private readonly (double Weight, float[][] Rows, LinearLikelihood Sum)[] groups;
        private readonly double weight;

        public KindLikelihood(AffectedSibPair[] pairs, float[][] x)
        {
            weight = pairs.Sum(pair => pair.Weight);
            groups =
            [
                .. pairs
                    .Zip(x)
                    .GroupBy(pair => pair.First.Weight, pair => pair.Second)
                    .Select(rows => (rows.Key, rows.ToArray(), new LinearLikelihood(rows.Count()))),
            ];
        }

        public KindFit Maximise(int position)
        {
            (double score, double information, double variance) = (0, 0, 0);
            foreach ((double each, float[][] rows, LinearLikelihood sum) in groups)
            {
                for (int pair = 0; pair < rows.Length; pair++)
                {
                    sum.Terms[pair] = rows[pair][position];
                }

                (double total, double squares) = sum.Moments();
                score += each * total;
                information += each * squares;
                variance += each * each * squares;
            }

            if (information <= NoInformation * weight)
            {
                return new KindFit(weight, 0.5, 0, 0, 0);
            }

            (double a, double logRatio) =
                score > 0 ? LineSearch.Maximise(this, score / information, 1) : default;
            return new KindFit(weight, (1 + a) / 2, 2 * logRatio, information, variance);
        }

        public (double Value, double Slope, double Curvature) At(double x)
        {
            (double Value, double Slope, double Curvature) total = default;
            foreach ((double each, _, LinearLikelihood sum) in groups)
            {
                (double value, double slope, double curvature) = sum.At(x);
                total.Value += each * value;
                total.Slope += each * slope;
                total.Curvature += each * curvature;
            }

            return total;
        }
    }
}

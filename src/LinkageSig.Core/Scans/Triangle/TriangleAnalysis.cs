using System.Runtime.CompilerServices;
using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Triangle;

/// <summary>
/// The maximum likelihood score of affected sib pairs, over the possible triangle.
/// </summary>
internal sealed class TriangleAnalysis : Analysis
{
    // One cache line of each pair's row.
    private const int BlockLength = 16;

    private readonly AffectedSibPair[] pairs;
    private readonly PairWeights weights;
    private readonly int[] families;

    private TriangleAnalysis(Study study, int trait, AffectedSibPair[] pairs)
        : base(Statistic.TriangleAsp, [study.Traits[trait].Name])
    {
        this.pairs = pairs;
        weights = new PairWeights([.. pairs.Select(pair => pair.Weight)]);
        families = [.. pairs.Select(pair => pair.Family).Distinct().Order()];
        int[][] people = AffectedSibPairs.People(study, pairs);
        IbdRequest = new IbdRequest(people, IbdDetail.Both);
        PairsAreIndependent = people.Sum(sibs => sibs.Length) == 2 * pairs.Length;
    }

    public override IReadOnlyList<int> Families => families;

    public override IbdRequest IbdRequest { get; }

    /// <summary>
    /// The scores along the triangle's two edges from the null point, so that its cone is the
    /// positive quadrant.
    /// </summary>
    public override IReadOnlyList<string> Components => ["Additive", "Recessive"];

    /// <summary>The two edges, and halfway between them.</summary>
    public override IReadOnlyList<IEnumerable<SharingTerm>> Directions =>
        [Along(2, 0), Along(2, 2), Along(0, 4)];

    public override PointwiseLaw Law => PointwiseLaw.Triangle;

    public override (int Component, double Effect)? EffectLimit => (0, 1);

    public int PairCount => pairs.Length;

    /// <summary>Whether no sibship gives more than one pair.</summary>
    public bool PairsAreIndependent { get; }

    public static Analysis Prepare(Study study, int trait, ScanOptions options, Work work) =>
        new TriangleAnalysis(
            study,
            trait,
            AffectedSibPairs.Find(study, trait, options.Triangle.Weighting, work)
        );

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        PairRows[] rows = FindRows(data);
        int count = data.Grid.Positions.Length;
        int width = weights.Padded.Length;
        var points = new ScanPoint[count];
        double[][]? information = detail == ScanDetail.Full ? new double[count][] : null;
        work.For(
            (count + BlockLength - 1) / BlockLength,
            () => (X: new double[BlockLength * width], Y: new double[BlockLength * width]),
            (block, scratch) =>
            {
                int first = block * BlockLength;
                int length = Math.Min(BlockLength, count - first);
                Transpose(rows, first, length, scratch.X, scratch.Y);
                TriangleFit fit = TriangleFit.Null;
                for (int offset = 0; offset < length; offset++)
                {
                    int position = first + offset;
                    ReadOnlySpan<double> x = scratch.X.AsSpan(offset * width, width);
                    ReadOnlySpan<double> y = scratch.Y.AsSpan(offset * width, width);
                    TriangleLikelihood likelihood = new(x, y, weights);
                    fit = likelihood.Maximise(fit, out bool converged);
                    if (information is null)
                    {
                        points[position] = new ScanPoint(double.NaN, fit.ChiSquare);
                        continue;
                    }

                    double free = likelihood
                        .MaximiseUnconstrained(out bool freeConverged)
                        .ChiSquare;
                    double deflation = Deflation(x);
                    TriangleQuadratic atNull = likelihood.Expand(0, 0);
                    information[position] =
                    [
                        atNull.InformationAa,
                        atNull.InformationAr,
                        atNull.InformationAr,
                        atNull.InformationRr,
                    ];
                    points[position] = new ScanPoint(double.NaN, fit.ChiSquare)
                    {
                        PValue = TriangleFit.Tail(fit.ChiSquare / deflation),
                        Effect = fit.Z1 / 2 + fit.Z2 - 0.5,
                        Information = data.Ibd?.Information?[position],
                        Converged = converged && freeConverged,
                        Extras =
                        [
                            (nameof(fit.Z0), fit.Z0),
                            (nameof(fit.Z1), fit.Z1),
                            (nameof(fit.Z2), fit.Z2),
                            ("UnconstrainedChiSquare", free),
                            (
                                "UnconstrainedPValue",
                                TriangleFit.UnconstrainedTail(free / deflation)
                            ),
                        ],
                    };
                }
            }
        );
        return new ChromosomeScan(
            data.Grid,
            points,
            information is null
                ? null
                : new FamilyScores(2, Scores(rows, count)) { Variance = information }
        );
    }

    /// <summary>
    /// Sib pairs are uncorrelated, so weights scale the statistic by the score's variance over the
    /// information.
    /// </summary>
    private double Deflation(ReadOnlySpan<double> x)
    {
        double variance = 0;
        double information = 0;
        for (int i = 0; i < pairs.Length; i++)
        {
            double term = pairs[i].Weight * x[i] * x[i];
            information += term;
            variance += pairs[i].Weight * term;
        }

        return variance > 0 ? variance / information : 1;
    }

    private IEnumerable<SharingTerm> Along(double onSharing, double onBoth) =>
        pairs.Select(pair => new SharingTerm(
            pair.Family,
            pair.First,
            pair.Second,
            pair.Weight * onSharing,
            pair.Weight * onBoth
        ));

    private PairRows[] FindRows(ChromosomeData data)
    {
        var rows = new PairRows[pairs.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            FamilyIbd ibd = data.Ibd!.Families[pairs[i].Family];
            for (int k = 0; k < ibd.Pairs.Count; k++)
            {
                if (ibd.Pairs[k] == (pairs[i].First, pairs[i].Second))
                {
                    rows[i] = new PairRows(
                        ibd.Sharing[k],
                        ibd.Both?[k]
                            ?? throw new LinkageException(
                                "IbdLacksP2",
                                $"{Name} needs the chance of sharing two alleles, which the "
                                    + "imported IBD lacks. Import IBD with P0, P1 and P2, or the "
                                    + "markers."
                            )
                    );
                    break;
                }
            }
        }

        return rows;
    }

    /// <summary>
    /// Fills [position][pair]. A pair with no rows stays at 0, which is no information.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(PairRows[] rows, int first, int length, double[] x, double[] y)
    {
        int width = weights.Padded.Length;
        for (int pair = 0; pair < rows.Length; pair++)
        {
            PairRows row = rows[pair];
            for (int offset = 0; row.Sharing is not null && offset < length; offset++)
            {
                x[offset * width + pair] = row.X(first + offset);
                y[offset * width + pair] = row.Y(first + offset);
            }
        }
    }

    private float[][] Scores(PairRows[] rows, int count)
    {
        float[][] scores =
        [
            .. Enumerable.Range(0, 2 * families.Length).Select(_ => new float[count]),
        ];
        for (int pair = 0; pair < rows.Length; pair++)
        {
            int slot = 2 * Array.BinarySearch(families, pairs[pair].Family);
            for (int position = 0; rows[pair].Sharing is not null && position < count; position++)
            {
                scores[slot][position] += (float)(pairs[pair].Weight * rows[pair].X(position));
                scores[slot + 1][position] += (float)(pairs[pair].Weight * rows[pair].Y(position));
            }
        }

        return scores;
    }

    /// <summary>
    /// One pair's IBD along the grid, as the x and y of <see cref="TriangleLikelihood"/>.
    /// </summary>
    private readonly record struct PairRows(float[] Sharing, float[] Both)
    {
        // Rounding can leave a probability just below 0, and a likelihood must not follow it.
        public double X(int position) => 2.0 * float.MaxNative(0, Sharing[position]) - 1;

        public double Y(int position) => 4.0 * float.MaxNative(0, Both[position]) - 1;
    }
}

using System.Numerics.Tensors;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// Tilts for the statistics of pairwise IBD, which make a family's vector 1 + δ U times likelier,
/// for its score U. That is linear, so the IBD that the statistic needs gives the ratio of the data.
/// </summary>
/// <remarks>It can move one family only a little, so it pays only where there are many.</remarks>
internal sealed class PairTilts : ITilts
{
    // Each family has a table of its own.
    private const int MostBits = 14;

    // The tilts must be able to move the total score by five standard deviations.
    private const double LeastDivergence = 12.5;

    private readonly Analysis analysis;
    private readonly Study study;
    private readonly TiltedFamily[] families;

    // [direction][place among the families].
    private readonly PairScore[][] scores;
    private readonly (int Direction, double Delta)[] tilts;

    private PairTilts(
        Analysis analysis,
        Study study,
        TiltedFamily[] families,
        PairScore[][] scores,
        Work work
    )
    {
        (this.analysis, this.study, this.families, this.scores) = (
            analysis,
            study,
            families,
            scores
        );
        IEnumerable<(int, double)> Climb(PairScore[] own, int direction)
        {
            double limit = own.Max(score => score.Limit);
            return TiltLadder
                .Strengths(delta => Divergence(own, delta, work), limit)
                .Where(delta => delta > 0)
                .Select(delta => (direction, delta));
        }

        tilts = [.. scores.SelectMany(Climb)];
    }

    public int Count => tilts.Length;

    /// <summary>Null where they would not pay.</summary>
    /// <param name="followed">As <see cref="TiltedFamily.Of"/> takes them.</param>
    public static PairTilts? For(
        Analysis analysis,
        Study study,
        ChromosomeKind kind,
        IReadOnlySet<int> followed,
        Work work
    )
    {
        ILookup<int, SharingTerm>[] directions =
        [
            .. analysis.Directions.Select(terms => terms.ToLookup(term => term.Family)),
        ];
        IEnumerable<FamilyRole> roles = directions
            .Take(1)
            .SelectMany(byFamily => byFamily)
            .Select(own =>
                FamilyRole.Marking(
                    study,
                    own.Key,
                    own.SelectMany(term => (int[])[term.First, term.Second])
                )
            );
        ShapeGroup[] groups = ShapeGroup.Of(study, roles, kind);
        if (groups.Length == 0 || groups.Any(group => group.Descent.Bits > MostBits))
        {
            return null;
        }

        TiltedFamily[] families = TiltedFamily.Of(study, groups, followed);
        PairScore[][] scores = Array.ConvertAll(directions, _ => new PairScore[families.Length]);
        work.For(families.Length, f =>
        {
            (int index, int group, FamilyShape member, _, _) = families[f];
            foreach ((int d, ILookup<int, SharingTerm> terms) in directions.Index())
            {
                scores[d][f] = new PairScore(groups[group], member, [.. terms[index]]);
            }
        });
        bool pays =
            kind == ChromosomeKind.X
            || Divergence(scores[0], double.MaxValue, work) >= LeastDivergence;
        return pays ? new PairTilts(analysis, study, families, scores, work) : null;
    }

    public void Bend(int tilt, double position, DroppedDescent[] dropped, RandomStream random)
    {
        (int direction, double delta) = tilts[tilt];
        foreach ((TiltedFamily family, PairScore score) in families.Zip(scores[direction]))
        {
            byte[] picks = score.Draw(Math.Min(delta, score.Limit), random);
            family.Meioses.Force(dropped[family.Index], position, picks);
        }
    }

    public (ScanPoint[] Points, double[][] Ratios) Evaluate(ChromosomeData data, Work work)
    {
        BySex[] places = data.Grid.Places(study);
        RatioProduct product = new(Count, places.Length);
        var ratio = new float[places.Length];
        foreach ((int f, TiltedFamily family) in families.Index())
        {
            float[][] along = Array.ConvertAll(scores, own =>
                family.ByPath
                    ? own[f].Along(family.PathIn(data.Families, places))
                    : own[f].Expected(data.Ibd!.Families[family.Index], places.Length)
            );
            for (int tilt = 0; tilt < tilts.Length; tilt++)
            {
                (int direction, double delta) = tilts[tilt];
                TensorPrimitives.Multiply(
                    along[direction],
                    (float)Math.Min(delta, scores[direction][f].Limit),
                    ratio
                );
                TensorPrimitives.Add(ratio, 1, ratio);
                product.Multiply(tilt, ratio);
            }
        }

        return (analysis.Evaluate(data, ScanDetail.StatisticOnly, work).Points, product.Ratios);
    }

    public double RelativeVariance(int tilt) => 0;

    private static double Divergence(PairScore[] scores, double delta, Work work)
    {
        work.ThrowIfCancelled();
        double sum = 0;
        foreach (PairScore score in scores)
        {
            for (int grade = 0; grade < score.Law.Count; grade++)
            {
                double factor = 1 + Math.Min(delta, score.Limit) * score.Law.Values[grade];
                sum += score.Law.Probabilities[grade] * factor * Math.Log(factor);
            }
        }

        return sum;
    }
}

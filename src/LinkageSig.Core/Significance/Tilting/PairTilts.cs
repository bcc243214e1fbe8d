using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Tilts;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// Tilts for the statistics of pairwise IBD, toward a high sum over pairs in every family.
/// </summary>
/// <remarks>They move a small family only a little, so they pay in many, or in a large one.</remarks>
internal sealed class PairTilts : ITilts
{
    // Up to this size, each family has a table of its own.
    private const int MostBits = 14;

    // The tilts must be able to move the total score by five standard deviations.
    private const double LeastDivergence = 12.5;

    private readonly Analysis analysis;
    private readonly Study study;
    private readonly TiltedFamily[] families;

    // [direction][place among the families].
    private readonly IPairTilt[][] scores;
    private readonly (int Direction, double Delta)[] tilts;

    // [direction]: the same, with their places among all.
    private readonly (int Tilt, double Delta)[][] ladders;

    private PairTilts(
        Analysis analysis,
        Study study,
        TiltedFamily[] families,
        IPairTilt[][] scores,
        Work work
    )
    {
        (this.analysis, this.study, this.families, this.scores) = (
            analysis,
            study,
            families,
            scores
        );
        IEnumerable<(int, double)> Climb(IPairTilt[] own, int direction)
        {
            double limit = own.Max(score => score.Limit);
            return TiltLadder
                .Strengths(delta => Divergence(own, delta, work), limit)
                .Where(delta => delta > 0)
                .Select(delta => (direction, delta));
        }

        tilts = [.. scores.SelectMany(Climb)];
        (int, double)[] LadderOf(int direction) =>
            [
                .. tilts
                    .Index()
                    .Where(t => t.Item.Direction == direction)
                    .Select(t => (t.Index, t.Item.Delta)),
            ];
        ladders = [.. Enumerable.Range(0, scores.Length).Select(LadderOf)];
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
        if (groups.Length == 0)
        {
            return null;
        }

        static bool IsLarge(ShapeGroup group) => group.Descent.Bits > MostBits;
        HashSet<int> byPath = [.. followed, .. groups.Where(IsLarge).SelectMany(g => g.Families)];
        TiltedFamily[] families = TiltedFamily.Of(study, groups, byPath);
        IPairTilt[][] scores = Array.ConvertAll(directions, _ => new IPairTilt[families.Length]);
        work.For(families.Length, f =>
        {
            (int index, int group, FamilyShape member, _, _) = families[f];
            foreach ((int d, ILookup<int, SharingTerm> terms) in directions.Index())
            {
                scores[d][f] = IsLarge(groups[group])
                    ? new StepwiseTilt(groups[group], member, [.. terms[index]], work)
                    : new PairScore(groups[group], member, [.. terms[index]]);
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
        foreach ((TiltedFamily family, IPairTilt score) in families.Zip(scores[direction]))
        {
            byte[] picks = score.Draw(delta, random);
            family.Meioses.Force(dropped[family.Index], position, picks);
        }
    }

    public (ScanPoint[] Points, double[][] Ratios) Evaluate(ChromosomeData data, Work work)
    {
        BySex[] places = data.Grid.Places(study);
        RatioProduct product = new(Count, places.Length);
        foreach ((int f, TiltedFamily family) in families.Index())
        {
            byte[]? path = family.ByPath ? family.PathIn(data.Families, places) : null;
            foreach ((IPairTilt[] own, (int, double)[] ladder) in scores.Zip(ladders))
            {
                own[f].Weigh(data.Ibd!.Families[family.Index], path, ladder, product);
            }
        }

        return (analysis.Evaluate(data, ScanDetail.StatisticOnly, work).Points, product.Ratios);
    }

    public double RelativeVariance(int tilt) => 0;

    private static double Divergence(IPairTilt[] scores, double delta, Work work)
    {
        work.ThrowIfCancelled();
        return scores.Sum(score => score.Divergence(delta));
    }
}

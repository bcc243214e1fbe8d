using System.Numerics.Tensors;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Inheritance.Grading;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Tilts;

/// <summary>
/// One small family's sum over pairs, less its mean, for every inheritance vector. Threads may share
/// it.
/// </summary>
internal sealed class PairScore : IPairTilt
{
    private readonly Descent descent;
    private readonly VectorPicks vectors;
    private readonly SharingTerm[] terms;
    private readonly float[] table;
    private readonly float highest;
    private readonly GradeScale law;

    // [term]: its mean without linkage.
    private readonly float[] means;

    // [term]: its place among the family's pairs, or −1 for one whose sharing cannot vary.
    private int[]? rows;

    public PairScore(ShapeGroup group, FamilyShape member, SharingTerm[] terms)
    {
        (descent, this.terms) = (group.Descent, terms);
        InheritanceSpace space = ExactProvider.SpaceOf(group);
        vectors = new VectorPicks(space, member.Couples);
        (int First, int Second)[] slots = Array.ConvertAll(terms, term =>
            (2 * member.People.IndexOf(term.First), 2 * member.People.IndexOf(term.Second))
        );
        table = new float[space.Count];
        var sums = new double[terms.Length];
        int[] strands = [.. Enumerable.Range(0, descent.SlotCount)];
        for (int vector = 0; vector < table.Length; vector++)
        {
            for (int slot = 0; slot < strands.Length; slot++)
            {
                strands[slot] = strands[space.Source(slot, vector)];
            }

            for (int t = 0; t < terms.Length; t++)
            {
                float value = ValueOf(
                    terms[t],
                    strands.AsSpan(slots[t].First),
                    strands.AsSpan(slots[t].Second)
                );
                table[vector] += value;
                sums[t] += value;
            }
        }

        means = Array.ConvertAll(sums, sum => (float)(sum / table.Length));
        TensorPrimitives.Subtract(table, means.Sum(), table);
        highest = table.Max();
        law = new GradeScale(table, []);

        // What is left of a constant score is rounding.
        double size = terms.Sum(term => Math.Abs(term.OnSharing) + Math.Abs(term.OnBoth));
        Limit = -table.Min() > 1e-4 * size ? -0.98 / table.Min() : 0;
    }

    /// <summary>The largest δ to use, which keeps every 1 + δ × score above 0.</summary>
    public double Limit { get; }

    public double Divergence(double delta)
    {
        double sum = 0;
        for (int grade = 0; grade < law.Count; grade++)
        {
            double factor = 1 + Math.Min(delta, Limit) * law.Values[grade];
            sum += law.Probabilities[grade] * factor * Math.Log(factor);
        }

        return sum;
    }

    /// <summary>Draws a vector's picks in proportion to 1 + δ × score.</summary>
    public byte[] Draw(double delta, RandomStream random)
    {
        delta = Math.Min(delta, Limit);
        int vector;
        do
        {
            vector = random.Next(table.Length);
        } while (random.NextDouble() * (1 + delta * highest) > 1 + delta * table[vector]);

        var picks = new byte[descent.SlotCount];
        vectors.Expand(vector, random, picks);
        return picks;
    }

    /// <remarks>The tilt is linear, so the IBD that the statistic needs gives its ratio.</remarks>
    public void Weigh(
        FamilyIbd ibd,
        byte[]? path,
        (int Tilt, double Delta)[] tilts,
        RatioProduct product
    )
    {
        float[] scores = path is null ? Expected(ibd, product.Positions) : Along([.. path]);
        var ratios = new float[scores.Length];
        foreach ((int tilt, double delta) in tilts)
        {
            TensorPrimitives.Multiply(scores, (float)Math.Min(delta, Limit), ratios);
            TensorPrimitives.Add(ratios, 1, ratios);
            product.Multiply(tilt, ratios);
        }
    }

    /// <summary>[position]: the expectation given the markers.</summary>
    private float[] Expected(FamilyIbd ibd, int positions)
    {
        rows ??= Array.ConvertAll(terms, term =>
            ibd.Pairs.ToList().IndexOf((term.First, term.Second))
        );
        var score = new float[positions];
        float mean = 0;
        foreach ((int t, int row) in rows.Index().Where(each => each.Item >= 0))
        {
            mean += means[t];
            TensorPrimitives.MultiplyAdd(ibd.Sharing[row], (float)terms[t].OnSharing, score, score);
            if (terms[t].OnBoth != 0)
            {
                TensorPrimitives.MultiplyAdd(ibd.Both![row], (float)terms[t].OnBoth, score, score);
            }
        }

        TensorPrimitives.Subtract(score, mean, score);
        return score;
    }

    /// <summary>[position], from [position × slots + slot], which it overwrites.</summary>
    private float[] Along(byte[] path) =>
        [
            .. Enumerable
                .Range(0, path.Length / descent.SlotCount)
                .Select(place => table[vectors.Compress(path.AsSpan(place * descent.SlotCount))]),
        ];

    /// <param name="a">One person's two strands come first.</param>
    private static float ValueOf(SharingTerm term, ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        int matches = b[..2].Count(a[0]) + b[..2].Count(a[1]);
        bool both = (a[0] == b[0] && a[1] == b[1]) || (a[0] == b[1] && a[1] == b[0]);
        return (float)(term.OnSharing * matches / 2 + (both ? term.OnBoth : 0));
    }
}

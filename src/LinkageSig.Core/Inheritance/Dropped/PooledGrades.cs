using LinkageSig.Inheritance.Grading;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>
/// The grades of a family that is too large to enumerate. An importance sample of its vectors gives
/// their probabilities, and stands in for them when one is drawn.
/// </summary>
internal sealed class PooledGrades : Grades
{
    private readonly IGradedFunction graded;
    private readonly VectorPool pool;
    private readonly GradeScale scale;
    private readonly int[] gradeOf;

    // [grade]: its vectors in the pool, and their running weights.
    private readonly (int[] Vectors, double[] Cumulative)[] members;

    /// <param name="seen">The meioses of which markers can tell anything.</param>
    public PooledGrades(DescentFunction function, IGradedFunction graded, int[] seen, Work work)
        : base(function)
    {
        this.graded = graded;
        pool = graded.Sample(work);
        scale = new GradeScale(pool.Values, pool.Weights);
        gradeOf = Array.ConvertAll(pool.Values, scale.GradeOf);
        ILookup<int, int> byGrade = Enumerable.Range(0, gradeOf.Length).ToLookup(v => gradeOf[v]);
        members = new (int[], double[])[scale.Count];
        for (int grade = 0; grade < members.Length; grade++)
        {
            double sum = 0;
            int[] vectors = [.. byGrade[grade]];
            members[grade] = (vectors, Array.ConvertAll(vectors, v => sum += pool.Weights[v]));
        }

        Highest = Summit.Search(pool, seen, graded.NewHeight, work);
    }

    public override double[] Values => scale.Values;

    public override double[] Probabilities => scale.Probabilities;

    public override double Highest { get; }

    public override void Draw(int grade, RandomStream random, Span<byte> picks)
    {
        (int[] vectors, double[] cumulative) = members[grade];
        int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
        int vector = vectors[Math.Min(found < 0 ? ~found : found, vectors.Length - 1)];
        for (int slot = 0; slot < picks.Length; slot++)
        {
            picks[slot] = (byte)PickRows.Pick(pool.Vectors[vector], slot);
        }
    }

    public override float[][] Along(byte[] path, Work work)
    {
        float[] values = graded.Along(PickRows.Of(path, Function.Group.Descent.SlotCount));
        float[][] chances = Array.ConvertAll(Values, _ => new float[values.Length]);
        for (int position = 0; position < values.Length; position++)
        {
            chances[scale.GradeOf(values[position])][position] = 1;
        }

        return chances;
    }

    public override double RelativeVariance(float[] factors)
    {
        double[] sums =
        [
            .. Enumerable
                .Range(0, gradeOf.Length)
                .Chunk(pool.Batch)
                .Select(batch => batch.Sum(v => pool.Weights[v] * factors[gradeOf[v]])),
        ];
        double total = sums.Sum();
        return Math.Max(0, sums.Sum(sum => Math.Pow(sum / total, 2)) - 1.0 / sums.Length);
    }
}

/// <summary>Inheritance vectors, with weights in proportion to their chances without linkage.</summary>
/// <param name="Batch">So many in a row depend on one another.</param>
internal sealed record VectorPool(PickRows Vectors, float[] Values, double[] Weights, int Batch);

/// <summary>How one kind of function is graded in a large family. Threads may share it.</summary>
internal interface IGradedFunction
{
    /// <summary>A sample that reaches the high values, and depends on the family alone.</summary>
    VectorPool Sample(Work work);

    /// <summary>[vector]: the value that it is graded by.</summary>
    float[] Along(PickRows vectors);

    /// <summary>The function's mean over the meioses that no marker can see. For one thread.</summary>
    Height NewHeight();
}

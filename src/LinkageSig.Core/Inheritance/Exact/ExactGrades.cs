using LinkageSig.Inheritance.Grading;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>The grade of every inheritance vector.</summary>
internal sealed class ExactGrades : Grades
{
    // Markers leave some doubt about every meiosis, so a vector one crossover from a good one can
    // give a high LOD although its own likelihood ratio is 0. It is graded by this share of that.
    private const float NearMiss = 0.01f;
    private const float LeastRatio = 1e-30f;

    private readonly VectorPicks vectors;
    private readonly int[] gradeOf;
    private readonly int[][] members;

    /// <param name="table">[vector]: the function.</param>
    public ExactGrades(Study study, DescentFunction function, float[] table, Work work)
        : base(function)
    {
        ShapeGroup group = function.Group;
        InheritanceSpace space = ExactProvider.SpaceOf(group);
        vectors = new VectorPicks(space, group.Members[0].Couples);
        float[] values = table;
        if (function is TraitRatio)
        {
            float[] positive = Array.ConvertAll(table, ratio => Math.Max(ratio, LeastRatio));
            values = Blurred(positive, space.Meioses, NearMiss, work);
        }

        GradeScale scale = new(values, []);
        (Values, Probabilities) = (scale.Values, scale.Probabilities);
        work.ThrowIfCancelled();
        gradeOf = Array.ConvertAll(values, scale.GradeOf);
        members = Members(gradeOf, scale);
        Classes = new VectorClasses(gradeOf, scale.Count);

        bool[] isSeen = group.SeenPeople(study);
        IEnumerable<Meiosis> unseen = space.Meioses.Where(meiosis => !isSeen[meiosis.Slot / 2]);
        Highest = Blurred(table, unseen, 0.5f, work).Max();
    }

    public override double[] Values { get; }

    public override double[] Probabilities { get; }

    public override double Highest { get; }

    public VectorClasses Classes { get; }

    public override void Draw(int grade, RandomStream random, Span<byte> picks) =>
        vectors.Expand(members[grade][random.Next(members[grade].Length)], random, picks);

    public override float[][] Along(byte[] path, Work work)
    {
        int slots = Function.Group.Descent.SlotCount;
        float[][] chances = Array.ConvertAll(Values, _ => new float[path.Length / slots]);
        for (int position = 0; position < chances[0].Length; position++)
        {
            chances[gradeOf[vectors.Compress(path.AsSpan(position * slots))]][position] = 1;
        }

        return chances;
    }

    private static int[][] Members(int[] gradeOf, GradeScale scale)
    {
        int[][] members = Array.ConvertAll(scale.Probabilities, chance =>
            new int[(int)Math.Round(chance * gradeOf.Length)]
        );
        var filled = new int[members.Length];
        for (int vector = 0; vector < gradeOf.Length; vector++)
        {
            members[gradeOf[vector]][filled[gradeOf[vector]]++] = vector;
        }

        return members;
    }

    /// <summary>The table's mean when each of some meioses crosses over with some chance.</summary>
    private static float[] Blurred(
        float[] table,
        IEnumerable<Meiosis> meioses,
        float chance,
        Work work
    )
    {
        float[] blurred = [.. table];
        foreach (int mask in meioses.Select(meiosis => meiosis.Mask).Where(mask => mask != 0))
        {
            work.ThrowIfCancelled();

            // Each pair is visited from the vector that lacks the mask's lowest bit.
            int bit = mask & -mask;
            for (int vector = 0; vector < blurred.Length; vector = ((vector | bit) + 1) & ~bit)
            {
                (float here, float there) = (blurred[vector], blurred[vector ^ mask]);
                blurred[vector] = (1 - chance) * here + chance * there;
                blurred[vector ^ mask] = (1 - chance) * there + chance * here;
            }
        }

        return blurred;
    }
}

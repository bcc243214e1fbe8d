using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Grading;

/// <summary>Takes one family's chance of each grade given its markers, as [grade][position].</summary>
internal delegate void GradeTally(Grades grades, int family, float[][] chances);

/// <summary>
/// One group's inheritance vectors, graded by how well they speak for linkage. Threads may share
/// it.
/// </summary>
internal abstract class Grades(DescentFunction function)
{
    public DescentFunction Function => function;

    public abstract GradeScale Scale { get; }

    /// <summary>The most that any markers could make of the function's expectation.</summary>
    public abstract double Highest { get; }

    /// <summary>Draws one of a grade's vectors, as they come without linkage.</summary>
    /// <param name="picks">[slot of the shape].</param>
    public abstract void Draw(int grade, RandomStream random, Span<byte> picks);

    /// <summary>The grade at each place of a path, which is [place × slots + slot].</summary>
    public abstract int[] Along(byte[] path);

    /// <summary>
    /// The relative variance of Σ P(grade) × factor, where the probabilities are estimated.
    /// </summary>
    public virtual double RelativeVariance(ReadOnlySpan<float> factors) => 0;
}

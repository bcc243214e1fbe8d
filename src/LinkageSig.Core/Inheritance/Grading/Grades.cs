using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Grading;

/// <summary>Takes one family's chance of each grade given its markers, as [grade][position].</summary>
internal delegate void GradeTally(int family, float[][] chances);

/// <summary>
/// One group's inheritance vectors, graded by how well they speak for linkage. Threads may share
/// it.
/// </summary>
internal abstract class Grades(DescentFunction function)
{
    public DescentFunction Function => function;

    /// <summary>[grade], ascending: the function's usual value.</summary>
    public abstract double[] Values { get; }

    /// <summary>[grade], without linkage.</summary>
    public abstract double[] Probabilities { get; }

    /// <summary>The most that any markers could make of the function's expectation.</summary>
    public abstract double Highest { get; }

    /// <summary>Draws one of a grade's vectors, as they come without linkage.</summary>
    /// <param name="picks">[slot of the shape].</param>
    public abstract void Draw(int grade, RandomStream random, Span<byte> picks);

    /// <summary>[grade][position]: its chance given a path.</summary>
    /// <param name="path">[position × slots + slot]. It may be overwritten.</param>
    public abstract float[][] Along(byte[] path, Work work);

    /// <summary>
    /// The relative variance of Σ P(grade) × factor, where the probabilities are estimated.
    /// </summary>
    public virtual double RelativeVariance(float[] factors) => 0;
}

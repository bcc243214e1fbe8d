using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Tilts;

/// <summary>
/// Tilts one family's inheritance toward a high sum over pairs, U. A small δ makes a vector about
/// 1 + δ U times likelier. Threads may share it.
/// </summary>
internal interface IPairTilt
{
    /// <summary>A larger δ acts as this one.</summary>
    double Limit { get; }

    /// <summary>Kullback and Leibler's, from inheritance without linkage.</summary>
    double Divergence(double delta);

    /// <returns>[slot of the shape].</returns>
    byte[] Draw(double delta, RandomStream random);

    /// <summary>Multiplies in how many times likelier some tilts make the family's data.</summary>
    /// <param name="path">[position × slots + slot of the shape], or null to use the IBD.</param>
    void Weigh(FamilyIbd ibd, byte[]? path, (int Tilt, double Delta)[] tilts, RatioProduct product);
}

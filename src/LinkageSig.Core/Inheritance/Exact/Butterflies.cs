using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>What happens to the two entries v and v XOR mask.</summary>
internal interface IButterfly
{
    static abstract void Apply(ref Floats x, ref Floats y, Floats rate);

    /// <summary>
    /// The same for partners that lie in one register. Sign is −1 in the upper of the two.
    /// </summary>
    static abstract Floats Apply(Floats x, Floats partner, Floats rate, Floats sign);
}

/// <summary>Each entry becomes (1 − θ) × itself + θ × its partner.</summary>
internal readonly struct Recombine : IButterfly
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(ref Floats x, ref Floats y, Floats rate)
    {
        Floats difference = y - x;
        x = Vector256.MultiplyAddEstimate(difference, rate, x);
        y = Vector256.MultiplyAddEstimate(difference, -rate, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Apply(Floats x, Floats partner, Floats rate, Floats sign) =>
        Vector256.MultiplyAddEstimate(partner - x, rate, x);
}

/// <summary>
/// Each entry becomes the greater of (1 − θ) × itself and θ × its partner (Viterbi).
/// </summary>
internal readonly struct Likelier : IButterfly
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(ref Floats x, ref Floats y, Floats rate) =>
        (x, y) = (Apply(x, y, rate, default), Apply(y, x, rate, default));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Apply(Floats x, Floats partner, Floats rate, Floats sign) =>
        Vector256.MaxNative(x - x * rate, partner * rate);
}

/// <summary>Sum and difference: one stage of the Walsh–Hadamard transform.</summary>
internal readonly struct Hadamard : IButterfly
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(ref Floats x, ref Floats y, Floats rate) => (x, y) = (x + y, x - y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Apply(Floats x, Floats partner, Floats rate, Floats sign) =>
        Vector256.MultiplyAddEstimate(x, sign, partner);
}

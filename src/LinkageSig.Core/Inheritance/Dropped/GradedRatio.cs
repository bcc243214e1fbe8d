using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>
/// A trait's likelihood ratio. A vector is graded by that of a locus some way off, since markers
/// leave doubt about every meiosis, and a near miss may then give a high LOD.
/// </summary>
/// <remarks>
/// The sample comes from vectors that are drawn given the phenotypes, and then cross over with
/// chance θ. That makes a vector likelier by just its likelihood ratio at θ, which peeling gives
/// for eight values of θ at once.
/// </remarks>
internal sealed class GradedRatio : IGradedFunction
{
    private const int Sources = 1024;
    private const double LeastRatio = 1e-30;
    private const double MostRatio = 1e37;

    private readonly TraitPeeler trait;
    private readonly Descent descent;
    private readonly bool[] isSeen;

    // The first is the one to grade by.
    private readonly Vector256<float> thetas;

    /// <param name="seen">The meioses of which markers can tell anything.</param>
    /// <param name="doubt">The chance that the markers mislead about one of those.</param>
    public GradedRatio(TraitPeeler trait, int[] seen, double doubt)
    {
        (this.trait, descent) = (trait, trait.Descent);
        isSeen = [.. Enumerable.Range(0, descent.SlotCount).Select(seen.Contains)];
        float nearMiss = (float)Math.Clamp(doubt, 0.01, 0.3);
        thetas = Vector256.Create(nearMiss, 0, 0.03f, 0.06f, 0.1f, 0.15f, 0.22f, 0.32f);
    }

    /// <summary>The rest are fixed, as loops make them too dear to peel.</summary>
    private ReadOnlySpan<int> Peeled => descent.Meioses.AsSpan(trait.DrawnOften);

    public VectorPool Sample(Work work)
    {
        // Each source gives a vector for each θ, and one plain vector.
        int batch = Vector256<float>.Count + 1;
        PickRows vectors = new(Sources * batch, descent.SlotCount);
        VectorPool pool = new(vectors, new float[vectors.Count], new double[vectors.Count], batch);
        work.For(
            Sources,
            () => new TraitLikelihood(trait),
            (source, likelihood) =>
            {
                RandomStream random = new(0, source);
                var picks = new byte[descent.SlotCount];
                trait.Draw(likelihood, random, picks);
                for (int lane = 0, v = source * batch; lane < batch; lane++, v++)
                {
                    foreach ((int i, int slot) in descent.Meioses.Index())
                    {
                        float theta =
                            lane == batch - 1 ? 0.5f
                            : i < trait.DrawnOften ? 0
                            : Theta(slot, thetas[lane]);
                        int crossed = random.NextDouble() < theta ? 1 : 0;
                        PickRows.Set(vectors[v], slot, picks[slot] ^ crossed);
                    }

                    double[] ratios = Ratios(likelihood, vectors[v], thetas);
                    (pool.Values[v], pool.Weights[v]) = (
                        Bounded(ratios[0]),
                        1 / (1 + ratios.Sum())
                    );
                }
            }
        );
        return pool;
    }

    public float[] Along(PickRows vectors)
    {
        PickChances chances = new(descent, vectors.Count);
        foreach (int slot in Peeled)
        {
            float theta = Theta(slot, thetas[0]);
            for (int point = 0; point < vectors.Count; point++)
            {
                chances[slot][point] = PickRows.Pick(vectors[point], slot) == 1 ? 1 - theta : theta;
            }
        }

        return Array.ConvertAll(chances.Ratios(trait, new(trait), vectors), Bounded);
    }

    public Height NewHeight()
    {
        TraitLikelihood likelihood = new(trait);
        return vector => Bounded(Ratios(likelihood, vector, Vector256<float>.Zero)[0]);
    }

    private static float Bounded(double ratio) => (float)Math.Clamp(ratio, LeastRatio, MostRatio);

    private float Theta(int slot, float ofSeen) => isSeen[slot] ? ofSeen : 0.5f;

    /// <summary>[lane].</summary>
    private double[] Ratios(
        TraitLikelihood likelihood,
        ReadOnlySpan<ulong> vector,
        Vector256<float> ofSeen
    )
    {
        foreach (int slot in Peeled)
        {
            Vector512<float> theta = isSeen[slot]
                ? Vector512.Create(ofSeen)
                : Vector512.Create(0.5f);
            likelihood.Chances[slot] =
                PickRows.Pick(vector, slot) == 1 ? Vector512<float>.One - theta : theta;
        }

        Vector512<float> peeled = likelihood.Compute(vector, trait.DrawnOften, [])[0];
        return
        [
            .. Enumerable.Range(0, Vector256<float>.Count).Select(l => likelihood.Ratio(peeled, l)),
        ];
    }
}

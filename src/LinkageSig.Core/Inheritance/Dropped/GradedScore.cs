using LinkageSig.Inheritance.Laws;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>A score of sharing, whose high values come from <see cref="SharingTilt"/>.</summary>
/// <param name="seen">The meioses of which markers can tell anything.</param>
internal sealed class GradedScore(WeightedScore score, int[] seen) : IGradedFunction
{
    private const int Vectors = 1 << 16;
    private const int Run = 256;

    // The picks of this many unseen meioses are all tried, and those of more are sampled.
    private const int MostEnumerated = 8;

    private readonly Descent descent = score.Group.Descent;

    public VectorPool Sample(Work work)
    {
        SharingPaths paths = new(descent, score.Group.Labelled);
        PickRows vectors = new(Vectors, descent.SlotCount);
        VectorPool pool = new(vectors, new float[Vectors], new double[Vectors], 1);
        work.For(
            Vectors / Run,
            () => (Walk: new InheritanceWalk(paths, score.Law.Score), Tilt: new SharingTilt(paths)),
            (run, own) =>
            {
                RandomStream random = new(0, run);
                for (int v = run * Run; v < (run + 1) * Run; v++)
                {
                    pool.Weights[v] = own.Tilt.Drop(own.Walk, random);
                    pool.Values[v] = Weighted(score.Law.Standardise(own.Walk.Score()));
                    foreach (int slot in paths.Meioses)
                    {
                        PickRows.Set(vectors[v], slot, own.Walk.PickOf(slot));
                    }
                }
            }
        );
        return pool;
    }

    public float[] Along(PickRows vectors) =>
        Array.ConvertAll(new VectorScorer(score).Score(vectors), Weighted);

    public Height NewHeight()
    {
        int[] unseen = [.. descent.Meioses.Except(seen)];
        PickRows fillings = new(1 << Math.Min(unseen.Length, MostEnumerated), descent.SlotCount);
        RandomStream random = new(0);
        for (int filling = 0; filling < fillings.Count; filling++)
        {
            foreach ((int i, int slot) in unseen.Index())
            {
                int pick = i < MostEnumerated ? filling >> i & 1 : random.Next(2);
                PickRows.Set(fillings[filling], slot, pick);
            }
        }

        VectorScorer scorer = new(score);
        return vector =>
        {
            for (int filling = 0; filling < fillings.Count; filling++)
            {
                foreach (int slot in seen)
                {
                    PickRows.Set(fillings[filling], slot, PickRows.Pick(vector, slot));
                }
            }

            return score.Weight * scorer.Score(fillings).Average();
        };
    }

    private float Weighted(double z) =>
        (float)(score.Weight * Math.Clamp(z, score.Law.Range.Lowest, score.Law.Range.Highest));
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>θ / (1 − θ) for each sex: what a crossover costs a path between two places.</summary>
internal readonly record struct Odds(float Female, float Male)
{
    // Markers at one position may still need a crossover between them.
    private const double Least = 1e-9;

    public static Odds Unlinked { get; } = new(1, 1);

    public static Odds Between(ChromosomeModel model, double from, double to)
    {
        BySex fractions = model.RecombinationFractions(from, to);
        return new Odds(Of(fractions.Female), Of(fractions.Male));
    }

    public float In(bool isMaternal) => isMaternal ? Female : Male;

    private static float Of(double theta) => (float)Math.Max(Least, theta / (1 - theta));
}

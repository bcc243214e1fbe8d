using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The recombination fractions of one step of the chain, as the kernels take them.
/// </summary>
internal readonly record struct StepRates(float Female, float Male)
{
    // Markers at one position keep this much room for a crossover, so that a recombinant between
    // them is unlikely, not impossible.
    private const double Least = 1e-7;

    public StepRates(BySex rates)
        : this((float)rates.Female, (float)rates.Male) { }

    public static BySex Between(ChromosomeModel model, double from, double to)
    {
        BySex rates = model.RecombinationFractions(from, to);
        return new BySex(Math.Max(Least, rates.Female), Math.Max(Least, rates.Male));
    }
}

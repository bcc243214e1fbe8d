using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>Unlinked traits with a polygenic share of 0.5, in shapes that real ones take.</summary>
internal static class AwkwardTraits
{
    public static IReadOnlyList<TraitDesign> Designs { get; } =
    [
        new("normal") { PolygenicVariance = 0.5 },
        new("χ²") { PolygenicVariance = 0.5, Residual = ResidualDistribution.ChiSquare },
        new("log-normal") { PolygenicVariance = 0.5 },
        new("tied") { PolygenicVariance = 0.5 },
        new("scaled") { PolygenicVariance = 0.5 },
    ];

    public static string[] Names { get; } = [.. Designs.Select(trait => trait.Name)];

    /// <summary>
    /// Bends the simulator's normal traits. "tied" has three values, and "scaled" has another
    /// spread in each family, so that whole families are extreme.
    /// </summary>
    public static Study Bend(Study study, RandomStream random)
    {
        Family Bent(Family family)
        {
            double spread = Math.Sqrt(5 / random.NextChiSquare(5));
            double Bend(int trait, double value) =>
                study.Traits[trait].Name switch
                {
                    "log-normal" => Math.Exp(value),
                    "tied" => Math.Clamp(Math.Floor(value + 0.5), 0, 2),
                    "scaled" => spread * value,
                    _ => value,
                };
            return family with
            {
                Values =
                [
                    .. family.Values.Select(
                        (values, trait) => Array.ConvertAll(values, value => Bend(trait, value))
                    ),
                ],
            };
        }

        return study with
        {
            Families = [.. study.Families.Select(Bent)],
        };
    }
}

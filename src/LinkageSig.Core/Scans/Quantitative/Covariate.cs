using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// One covariate: each person's value, NaN where missing, and its levels when it is categorical.
/// </summary>
internal sealed record Covariate(
    string Name,
    Func<Family, int, double> ValueOf,
    IReadOnlyList<string>? Levels = null
)
{
    private const string SexName = "Sex";

    /// <summary>A column of the study, or else the pedigree's sex.</summary>
    public static Covariate Named(Study study, string name, int trait)
    {
        if (
            name.Equals(SexName, StringComparison.OrdinalIgnoreCase)
            && !study.Traits.Any(column =>
                column.Name.Equals(SexName, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            return new Covariate(SexName, SexOf, ["Male", "Female"]);
        }

        int index = study.TraitIndex(name);
        Trait found = study.Traits[index];
        if (index == trait)
        {
            throw new LinkageException(
                "TraitIsCovariate",
                $"'{found.Name}' cannot be its own covariate. The study has: "
                    + $"{study.DescribeTraits()}."
            );
        }

        return found.Kind switch
        {
            TraitKind.Affection => new(
                found.Name,
                (family, person) => family.Values[index][person] - Trait.Unaffected,
                ["Unaffected", "Affected"]
            ),
            _ => new(
                found.Name,
                (family, person) => family.Values[index][person],
                found.Kind == TraitKind.Categorical ? found.Levels : null
            ),
        };
    }

    /// <summary>
    /// The values themselves, or an indicator for each level that occurs after the first.
    /// </summary>
    public IEnumerable<(string Name, double[] Values)> Columns(double[] values)
    {
        double[] present = Levels is null ? [] : [.. values.Distinct().Order()];
        if (present.Length < 2)
        {
            return [(Name, values)];
        }

        double[] Indicator(double level) =>
            Array.ConvertAll(values, value => value == level ? 1.0 : 0);
        return present.Skip(1).Select(level => ($"{Name}_{Levels![(int)level]}", Indicator(level)));
    }

    private static double SexOf(Family family, int person) =>
        family.Pedigree[person].Sex switch
        {
            Sex.Male => 0,
            Sex.Female => 1,
            _ => double.NaN,
        };
}

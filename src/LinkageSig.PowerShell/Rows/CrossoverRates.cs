using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

/// <summary>Gathers the rows of Get-CrossoverRate into one rate for the formulas.</summary>
internal sealed class CrossoverRates
{
    public const string OverallName = "Overall";

    private readonly List<(string Family, double Rate, double? Weight)> families = [];
    private readonly HashSet<string> statistics = new(StringComparer.OrdinalIgnoreCase);
    private double? overall;

    public bool IsEmpty => families.Count == 0 && overall is null;

    public void Add(InputRow row)
    {
        row.ShowDecimalMarksOf("CrossoverRate", "Weight");
        double rate = NotNegative(row, "CrossoverRate") ?? throw row.Lacks("CrossoverRate");
        if (
            row.Text("Statistic") is string statistic
            && statistics.Add(statistic)
            && statistics.Count > 1
        )
        {
            throw row.Fault(
                $"the rates are of {string.Join(" and ", statistics)}. Pipe those of one statistic"
            );
        }

        string family = row.Text("Family") ?? $"row {row.Place.Line}";
        if (!family.Equals(OverallName, StringComparison.OrdinalIgnoreCase))
        {
            double? weight = row.Has("Weight")
                ? NotNegative(row, "Weight") ?? throw row.Lacks("Weight")
                : null;
            families.Add((family, rate, weight));
        }
        else
        {
            overall = overall is null
                ? rate
                : throw row.Fault(
                    "this is a second overall rate. To combine studies, pipe their families' rates"
                );
        }
    }

    /// <summary>The options, with the rate in place of the families' weights.</summary>
    public AnalyticOptions ApplyTo(AnalyticOptions options, Work work)
    {
        if (IsEmpty)
        {
            return options;
        }

        if (options.CrossoverRate is not null || options.RelativeType is not null)
        {
            throw new LinkageException(
                "ConflictingParameters",
                "Crossover rates were piped in, so leave out -CrossoverRate and -RelativeType."
            );
        }

        if (overall is not null && families.Count > 0)
        {
            work.Warn(
                "The row named Overall was left out, and the families' own rates were combined."
            );
        }

        return families.Count == 0
            ? options with
            {
                CrossoverRate = overall,
            }
            : options with
            {
                CrossoverRate = Combine(options.FamilyWeights, work),
                FamilyWeights = new Dictionary<string, double>(),
            };
    }

    private static double? NotNegative(InputRow row, string column) =>
        row.OptionalNumber(column) is double value
            ? (value >= 0 ? value : throw row.Unusable(column, "which is below 0"))
            : null;

    /// <summary>
    /// Ängquist and Hössjer (13), in which a family whose score is constant has no part.
    /// </summary>
    private double Combine(IReadOnlyDictionary<string, double> given, Work work)
    {
        if (
            given.Keys.Except(families.Select(family => family.Family)).ToArray() is [_, ..] unknown
        )
        {
            throw new LinkageException(
                "UnknownFamily",
                $"-FamilyWeight names families that the rows do not have: {Phrases.List(unknown)}."
            );
        }

        if (given.Values.Any(weight => weight < 0))
        {
            throw new LinkageException("InvalidWeight", "A weight in -FamilyWeight is below 0.");
        }

        (double Rate, double Square)[] varying =
        [
            .. families
                .Where(family => family.Rate > 0)
                .Select(family =>
                    (
                        family.Rate,
                        Math.Pow(given.GetValueOrDefault(family.Family, family.Weight ?? 1), 2)
                    )
                ),
        ];
        double total = varying.Sum(family => family.Square);
        if (total == 0)
        {
            throw new LinkageException(
                "NoInformativeFamily",
                "No family has both a crossover rate and a weight above 0."
            );
        }

        if (varying.Length < families.Count)
        {
            IEnumerable<string> constant = families
                .Where(family => family.Rate == 0)
                .Select(family => family.Family);
            work.Warn(
                "The overall rate leaves out "
                    + $"{Phrases.Families(families.Count - varying.Length)} whose "
                    + $"sharing among the affected cannot vary: {Phrases.List(constant)}."
            );
        }

        return varying.Sum(family => family.Square * family.Rate) / total;
    }
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <param name="Values">By person row.</param>
internal sealed record ParsedTrait(Trait Trait, double[] Values)
{
    /// <summary>The numbers that were read as missing.</summary>
    public double[] MissingCodes { get; init; } = [];

    /// <summary>Whether its kind rests only on its being coded 1 and 2, or yes and no.</summary>
    public bool IsGuessed { get; init; }
}

/// <summary>Parses every phenotype column, and checks the columns against each other.</summary>
internal static class TraitAssembler
{
    public static ParsedTrait[] Parse(StudyDraft draft)
    {
        HashSet<string> names = [];
        foreach (TraitColumn repeat in draft.Traits.Where(column => !names.Add(column.Name)))
        {
            draft.Log.Error(
                repeat.Place,
                "DuplicateTrait",
                $"There is more than one column named {repeat.Name}. Rename or remove one."
            );
        }

        IReadOnlyList<string> covariates = draft.Options.Covariates;
        foreach (string unknown in covariates.Except(names, StringComparer.OrdinalIgnoreCase))
        {
            draft.Log.Add(
                new Place(null).Error(
                    "UnknownTrait",
                    $"-Covariate names '{unknown}', but the columns are: {Phrases.List(names, 30)}."
                )
            );
        }

        DecimalMarks marks = new(draft.Traits);
        var traits = new ParsedTrait[draft.Traits.Count];
        for (int i = 0; i < traits.Length; i++)
        {
            draft.Work.ThrowIfCancelled();
            traits[i] = TraitParser.Parse(draft.Traits[i], marks, draft);
        }

        for (int i = 0; i < traits.Length; i++)
        {
            if (traits[i].Trait is { Model: { } model, LiabilityClass: { } name })
            {
                CheckLiability(
                    draft.Traits[i],
                    traits[i].Values,
                    Array.Find(traits, other => other.Trait.Name == name)?.Values,
                    model.Penetrances.Count,
                    draft
                );
            }
        }

        WarnOfOutliers(traits, draft);
        WarnOfGuessedDefault(traits, draft);
        return traits;
    }

    private static void WarnOfOutliers(ParsedTrait[] traits, StudyDraft draft)
    {
        IReadOnlyList<string> codes = draft.Options.MissingValues
            ??
            [
                .. traits
                    .SelectMany(trait => trait.MissingCodes)
                    .Distinct()
                    .Select(MerlinWriter.Number),
            ];
        foreach ((TraitColumn column, ParsedTrait parsed) in draft.Traits.Zip(traits))
        {
            draft.Work.ThrowIfCancelled();
            if (
                parsed.Trait.Kind is TraitKind.Quantitative or TraitKind.Covariate
                && !TraitNames.IsLabel(column.Name)
            )
            {
                OutlyingValues.Warn(column, parsed.Values, codes, draft);
            }
        }
    }

    /// <summary>A scan takes the first status, or else the first quantitative trait.</summary>
    private static void WarnOfGuessedDefault(ParsedTrait[] traits, StudyDraft draft)
    {
        static bool IsStatus(ParsedTrait parsed) => parsed.Trait.Kind == TraitKind.Affection;
        int first = Array.FindIndex(traits, IsStatus);
        if (first < 0 || draft.Traits[first].Kind is not null)
        {
            return;
        }

        string name = traits[first].Trait.Name;
        bool isBackground = TraitNames.IsBackground(name);
        ParsedTrait[] others = [.. traits.Where((_, index) => index != first)];
        ParsedTrait? displaced = Array.Find(others, parsed =>
            IsStatus(parsed) && (isBackground || !parsed.IsGuessed)
        )
            ?? Array.Find(isBackground ? others : traits[..first], parsed =>
                parsed.Trait.Kind == TraitKind.Quantitative
            );
        if ((isBackground || traits[first].IsGuessed) && displaced is not null)
        {
            draft.Log.Warn(
                draft.Traits[first].Place,
                "TraitKind",
                $"{name} has only two values, so it was read as an affection status, and is scanned "
                    + $"by default in place of {displaced.Trait.Name}. "
                    + "If it is not a disease, name it in -Covariate."
            );
        }
    }

    private static void CheckLiability(
        TraitColumn column,
        double[] status,
        double[]? classes,
        int count,
        StudyDraft draft
    )
    {
        for (int row = 0; row < status.Length; row++)
        {
            double value = classes?[row] ?? double.NaN;
            if (
                !double.IsNaN(status[row])
                && !(double.IsInteger(value) && value >= 1 && value <= count)
            )
            {
                draft.Log.Add(
                    draft
                        .People[row]
                        .Error(
                            "InvalidLiabilityClass",
                            $"has a status for {column.Name}, "
                                + $"but no liability class from 1 to {count}."
                        )
                );
            }
        }
    }
}

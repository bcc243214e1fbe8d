using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <param name="Values">By person row.</param>
internal sealed record ParsedTrait(Trait Trait, double[] Values);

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

        var traits = new ParsedTrait[draft.Traits.Count];
        for (int i = 0; i < traits.Length; i++)
        {
            draft.Work.ThrowIfCancelled();
            traits[i] = TraitParser.Parse(draft.Traits[i], draft);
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

        return traits;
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

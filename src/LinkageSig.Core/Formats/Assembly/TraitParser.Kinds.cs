using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

// Works out a column's kind from its name and values, where the file does not declare one.
internal sealed partial class TraitParser
{
    // Numbers with thousands separators are faults to report, not the names of categories.
    private bool IsMostlyText =>
        2 * words.Count(row => !IsGrouped(row)) > numbers.Count + words.Count;

    private bool NamedLikeAffection => TraitNames.IsStatus(column.Name);

    private TraitKind CovariateKind() =>
        column.Levels is not null || IsMostlyText ? TraitKind.Categorical : TraitKind.Covariate;

    private TraitKind InferKind()
    {
        bool IsCode(int row) => values[row] is 0 or 1 or 2 or PlinkMissing;
        if (TraitNames.IsCovariate(column.Name) || numbers.Count + words.Count == 0)
        {
            return CovariateKind();
        }

        if (
            words.TrueForAll(row => StatusWords.ValueOf(column.Texts[row]!) is not null)
            && numbers.TrueForAll(IsCode)
        )
        {
            return words.Count > 0 ? KindOfWords()
                : NamedLikeAffection ? TraitKind.Affection
                : KindOfCodes();
        }

        // To PLINK, any other number makes its phenotype quantitative.
        if (
            column.MissingCode == PlinkMissing
            && Cells.Key(column.Name) is "PHENOTYPE" or "PHENO1"
            && words.Count == 0
        )
        {
            WarnIfNearlyStatus(numbers.FindAll(row => !IsCode(row)));
            return TraitKind.Quantitative;
        }

        // A few strays in a status column are faults to report, not a reason to take it for
        // something else.
        int statusWords = NamedLikeAffection
            ? words.Count(row => StatusWords.ValueOf(column.Texts[row]!) is not null)
            : 0;
        if (
            NamedLikeAffection
            && numbers.Count(IsCode) + statusWords > 0.9 * (numbers.Count + words.Count)
        )
        {
            return TraitKind.Affection;
        }

        if (statusWords > 0 && statusWords < words.Count && IsMostlyText)
        {
            string stray = Cells.Quote(
                words
                    .Select(row => column.Texts[row]!)
                    .First(text => StatusWords.ValueOf(text) is null)
            );
            Warn(
                "TraitKind",
                $"{column.Name} was read as a covariate with categories, since {stray} is not an "
                    + "affection status. If that means unknown, name it in -MissingValue."
            );
        }

        if (IsMostlyText)
        {
            WarnIfNearlyNumbers();
        }

        return IsMostlyText ? TraitKind.Categorical : TraitKind.Quantitative;
    }

    private void WarnIfNearlyNumbers()
    {
        List<int> adorned = words.FindAll(row => AdornedNumber().IsMatch(column.Texts[row]!));
        if (2 * adorned.Count > words.Count)
        {
            Warn(
                "TraitKind",
                $"{column.Name} was read as a covariate with categories, since it has "
                    + $"{Cells.Quote(column.Texts[adorned[0]]!)} on line {column.Lines[adorned[0]]}. "
                    + "If it is a measurement, write plain numbers; if not, name it in -Covariate."
            );
        }
    }

    /// <summary>For a column of words such as yes and no.</summary>
    private TraitKind KindOfWords()
    {
        bool areAnswers = words.TrueForAll(row => StatusWords.IsAnswer(column.Texts[row]!));
        isGuessed = areAnswers && !NamedLikeAffection;
        if (areAnswers && TraitNames.IsHealth(column.Name))
        {
            Warn(
                "TraitKind",
                $"{column.Name} was read as a covariate, since its yes does not mean affected. "
                    + "To scan it, write affected and unaffected."
            );
            return CovariateKind();
        }

        return TraitKind.Affection;
    }

    private void WarnIfNearlyStatus(List<int> strays)
    {
        if (10 * strays.Count < numbers.Count)
        {
            Warn(
                "TraitKind",
                $"{column.Name} was read as quantitative, as PLINK does, since it is not 0, 1 or 2 "
                    + $"for {Phrases.Count(strays.Count, "person", "people")}: it is "
                    + $"{column.Texts[strays[0]]} on line {column.Lines[strays[0]]}. If it is an "
                    + "affection status, correct that or name it in -MissingValue."
            );
        }
    }

    /// <summary>For a column of 0, 1 and 2 whose name does not say what it is.</summary>
    private TraitKind KindOfCodes()
    {
        isGuessed = !Has(0);
        if (Has(0) && Has(2))
        {
            Warn(
                "TraitKind",
                $"{column.Name} was read as an affection status: 0 unknown, 1 unaffected, "
                    + "2 affected. If it is a number, name it in -Covariate."
            );
        }

        if (
            Has(2)
            || draft.Options.AffectionCoding != AffectionCoding.Auto
            || draft.Traits.Count == 1
        )
        {
            return TraitKind.Affection;
        }

        Warn(
            "AffectionCoding",
            $"{column.Name} has only 0 and 1, and was read as a covariate. "
                + "If 1 means affected, give -AffectionCoding ZeroOne."
        );
        return TraitKind.Covariate;
    }

    // With a unit, a bound or an accountant's sign: 12 kg, 7%, <0.5, (1.2) or 1.2-.
    [GeneratedRegex(@"^(?:[(<>≤≥~] ?-?[0-9.,]+\)?|-?[0-9.,]+(?:-| ?%| \p{L}[\p{L}/]{0,6}))$")]
    private static partial Regex AdornedNumber();
}

using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Turns a column of text into a trait.</summary>
internal sealed partial class TraitParser
{
    private const double MerlinMissing = -99.999;
    private const double PlinkMissing = -9;
    private const double Largest = 1e100;

    private static readonly double[] CommonCodes = [PlinkMissing, -99, -999, -9999];

    private readonly TraitColumn column;
    private readonly StudyDraft draft;
    private readonly double[] values;
    private readonly List<int> numbers = [];
    private readonly List<int> words = [];
    private readonly SortedSet<double> codesMet = [];

    // Words such as None, which are missing unless the column has categories.
    private readonly List<int> unknowns = [];

    // Most columns have no number that needs a second look: none as low as a missing code, or
    // absurdly large.
    private readonly bool hasDoubtfulNumbers;
    private bool isGuessed;

    private TraitParser(TraitColumn column, StudyDraft draft)
    {
        (this.column, this.draft) = (column, draft);
        values = new double[draft.People.Count];
        Array.Fill(values, double.NaN);
        IReadOnlyList<string>? given = draft.Options.MissingValues;
        double[] codes = given is null
            ? [MerlinMissing, column.MissingCode ?? MerlinMissing]
            : [.. given.Select(text => Cells.TryNumber(text, out double code) ? code : double.NaN)];

        // LINKAGE's 0 cannot be named beside another code, since other columns have true zeros.
        bool keepsZero = column.MissingCode == 0 && !Array.TrueForAll(codes, double.IsNaN);
        codes = keepsZero ? [.. codes, 0] : codes;
        for (int row = 0; row < column.Texts.Length; row++)
        {
            if (column.Texts[row] is not { } text)
            {
                continue;
            }

            if (!Cells.TryNumber(text, out double value))
            {
                if (
                    !Cells.IsMissing(text)
                    && given?.Contains(text, StringComparer.OrdinalIgnoreCase) != true
                )
                {
                    (Cells.MeansUnknown(text) ? unknowns : words).Add(row);
                }
            }
            else if (Array.IndexOf(codes, value) >= 0)
            {
                codesMet.Add(value);
            }
            else
            {
                values[row] = value;
                numbers.Add(row);
                hasDoubtfulNumbers |= value is <= PlinkMissing or > Largest;
            }
        }
    }

    public static ParsedTrait Parse(TraitColumn column, DecimalMarks marks, StudyDraft draft)
    {
        bool isCovariate = draft.Options.Covariates.Contains(
            column.Name,
            StringComparer.OrdinalIgnoreCase
        );
        bool isOpen = !isCovariate && column.Kind is null && !TraitNames.IsCovariate(column.Name);
        TraitParser parser = new(isOpen ? StatusWords.WithLegend(column) : column, draft);
        TraitKind kind =
            isCovariate || column.Kind == TraitKind.Covariate
                ? parser.CovariateKind()
                : column.Kind ?? parser.InferKind();
        Trait trait = new(column.Name, kind)
        {
            Model = column.Model,
            LiabilityClass = column.LiabilityClass,
        };
        switch (kind)
        {
            case TraitKind.Affection:
                parser.ReadAffection();
                break;
            case TraitKind.Categorical:
                trait = trait with { Levels = parser.ReadLevels() };
                break;
            default:
                parser.ReadNumbers(marks);
                break;
        }

        return new ParsedTrait(trait, parser.values)
        {
            MissingCodes =
                kind == TraitKind.Affection ? [] : [.. parser.codesMet.Where(code => code != 0)],
            IsGuessed = parser.isGuessed,
        };
    }

    private void ReadAffection()
    {
        AffectionCoding coding = draft.Options.AffectionCoding;
        if (coding == AffectionCoding.Auto && words.Count == 0 && Has(0) && Has(1) && !Has(2))
        {
            string doubt =
                $"{column.Name} has only 0 and 1. Give -AffectionCoding ZeroOne if 1 means "
                + "affected, or OneTwo if it means unaffected.";

            // Programs that insist on a status are often given a dummy one beside the real traits.
            draft.Log.Add(
                column.Kind is not null && draft.Traits.Count > 1
                    ? column.Place.Warning(
                        "AffectionCoding",
                        $"Nobody is read as affected: {doubt}"
                    )
                    : column.Place.Error("AffectionCoding", doubt)
            );
        }

        int shift = coding == AffectionCoding.ZeroOne ? 1 : 0;
        string expected =
            shift == 1
                ? "With -AffectionCoding ZeroOne, use 0 or 1."
                : "Use 1 for unaffected, 2 for affected and 0 for unknown.";
        foreach (int row in numbers)
        {
            double code = values[row] == PlinkMissing ? 0 : values[row] + shift;
            values[row] = code switch
            {
                Trait.Unaffected or Trait.Affected => code,
                0 => double.NaN,
                _ => Reject(row, expected),
            };
        }

        foreach (int row in words)
        {
            values[row] = StatusWords.ValueOf(column.Texts[row]!) ?? Reject(row, expected);
        }
    }

    private void ReadNumbers(DecimalMarks marks)
    {
        words.ForEach(row =>
            Reject(
                row,
                IsGrouped(row)
                    ? "Write numbers without thousands separators."
                    : "That is not a number. If it means missing, name it in -MissingValue."
            )
        );
        WarnIfCodeCouldBeValue();
        if (marks.FindDoubtful(column, numbers) is >= 0 and int doubtful)
        {
            Reject(
                doubtful,
                "The mark may be one of decimals or thousands. "
                    + "Write numbers without thousands separators, and with one decimal mark."
            );
        }
        else if (marks.FindUnconfirmed(column, numbers) is >= 0 and int unconfirmed)
        {
            Warn(
                "DecimalMark",
                $"{column.Name} has {column.Texts[unconfirmed]} and the like throughout, and the "
                    + "mark was read as one of decimals. If it groups thousands, remove it."
            );
        }
        if (!hasDoubtfulNumbers)
        {
            return;
        }

        numbers
            .FindAll(row => Math.Abs(values[row]) > Largest)
            .ForEach(row => Reject(row, "That is too large to be a measurement."));

        if (draft.Options.MissingValues is not null)
        {
            return;
        }

        foreach (double code in CommonCodes)
        {
            // Such a number is a code only if it stands well below every real value.
            List<int> coded = numbers.FindAll(row =>
                values[row] == code && column.Texts[row]!.Length <= $"{code}.0".Length
            );
            if (
                coded.Count > 0
                && !numbers.Exists(row =>
                    values[row] < code / 2 && !CommonCodes.Contains(values[row])
                )
            )
            {
                coded.ForEach(row => values[row] = double.NaN);
                codesMet.Add(code);
                WarnOfCode(code, coded.Count);
            }
        }
    }

    /// <summary>
    /// PLINK's code is taken in silence only where it stands well below every real value.
    /// </summary>
    private void WarnIfCodeCouldBeValue()
    {
        static bool IsCode(string? text) =>
            text is not null && Cells.TryNumber(text, out double value) && value == PlinkMissing;

        bool isDoubtful =
            column.MissingCode == PlinkMissing
            && draft.Options.MissingValues is null
            && numbers.Exists(row => values[row] < PlinkMissing / 2);
        if (isDoubtful && column.Texts.Any(IsCode))
        {
            WarnOfCode(PlinkMissing, column.Texts.Count(IsCode));
        }
    }

    private void WarnOfCode(double code, int people) =>
        Warn(
            "MissingCode",
            $"{column.Name} is {code} for {Phrases.Count(people, "person", "people")}, "
                + "which was read as missing. If it is a value, give -MissingValue NA."
        );

    private string[] ReadLevels()
    {
        int[] rows = [.. numbers, .. words, .. unknowns];
        if (column.Levels is { } listed)
        {
            bool IsListed(double value) =>
                double.IsInteger(value) && value >= 1 && value <= listed.Length;
            Array.ForEach(rows, row =>
                values[row] = IsListed(values[row])
                    ? values[row] - 1
                    : Reject(row, $"Its categories are numbered from 1 to {listed.Length}.")
            );
            return listed;
        }

        string[] levels =
        [
            .. rows.Select(row => column.Texts[row]!)
                .Order(StringComparer.Ordinal)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        var indexOf = levels
            .Index()
            .ToDictionary(
                level => level.Item,
                level => level.Index,
                StringComparer.OrdinalIgnoreCase
            );
        Array.ForEach(rows, row => values[row] = indexOf[column.Texts[row]!]);
        return levels;
    }

    private bool IsGrouped(int row) => GroupedNumber().IsMatch(column.Texts[row]!);

    private bool Has(double value) => numbers.Exists(row => values[row] == value);

    private void Warn(string kind, string message) =>
        draft.Log.Add(column.Place.Warning(kind, message));

    private double Reject(int row, string remedy)
    {
        Limit.Problems.Check(draft.Log.Problems.Count + 1, column.Place);
        PersonRow person = draft.People[row] with
        {
            Place = column.Place with { Line = column.Lines[row] },
        };
        draft.Log.Add(
            person.Error(
                "InvalidPhenotype",
                $"has {Cells.Quote(column.Texts[row]!)} for {column.Name}. {remedy}"
            )
        );
        return double.NaN;
    }

    [GeneratedRegex("^[-+]?[0-9]{1,3}([,. '’\u2009][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex GroupedNumber();
}

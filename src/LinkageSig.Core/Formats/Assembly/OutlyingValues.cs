using System.Globalization;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Warns of a phenotype so far outside the rest that it is a missing code or a slip, such as an age
/// of 999.
/// </summary>
/// <remarks>
/// The test is the gap to the nearest other value, as a multiple of the others' range (Dixon's
/// ratio), which a long tail seldom reaches and a repeated code cannot mask.
/// </remarks>
internal static class OutlyingValues
{
    private const double GapOfAny = 4;
    private const double GapOfCode = 1;

    private const double GapBesideFew = 20;

    // With fewer others, their range says little.
    private const int FewestBesideAny = 10;
    private const int FewestBesideWideGap = 5;
    private const int FewestBesideCode = 3;

    /// <param name="codesInUse">Those that -MissingValue would replace, and so must repeat.</param>
    public static void Warn(
        TraitColumn column,
        double[] values,
        IEnumerable<string> codesInUse,
        StudyDraft draft
    )
    {
        double[] sorted = [.. values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
        if (Bulk(sorted) is not (double low, double high))
        {
            return;
        }

        int[] rows =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(row => values[row] < low || values[row] > high),
        ];
        double[] far = [.. rows.Select(row => values[row]).Distinct().Order()];
        int others = sorted.Length - rows.Length;
        bool isGapWide = far.All(value =>
            Math.Max(low - value, value - high) > GapBesideFew * (high - low)
        );
        bool areFew = Array.TrueForAll(far, LooksLikeCode)
            ? others >= FewestBesideCode
            : others >= (isGapWide ? FewestBesideWideGap : FewestBesideAny)
                && rows.Length <= Math.Max(1, sorted.Length / 10);
        if (rows.Length == 0 || !areFew)
        {
            return;
        }

        static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
        string Who(int row) =>
            draft.People[row] is { Family.Length: > 0 } person
                ? $"{person.Family}/{person.Id}"
                : draft.People[row].Id;
        string codes = string.Join(", ", far.Take(5).Select(Text).Concat(codesInUse).Distinct());
        PersonRow first = draft.People[rows[0]];
        string message =
            $"{column.Name} is {Phrases.List(far.Select(Text), 5)} for "
            + $"{Phrases.Count(rows.Length, "person", "people")} ({Phrases.List(rows.Select(Who))}), "
            + $"far outside the others' {Text(low)} to {Text(high)}. Correct it or, if it means "
            + $"missing, give -MissingValue {codes}.";
        Place place = column.Place with { Line = column.Lines[rows[0]] };
        draft.Log.Add(
            place.Warning("OutlyingValue", message) with
            {
                Family = first.Family.Length > 0 ? first.Family : null,
                Person = first.Id,
            }
        );
    }

    /// <summary>The range that grows from the middle for as long as the next value is near.</summary>
    private static (double Low, double High)? Bulk(double[] sorted)
    {
        double[] distinct = [.. sorted.Where((value, i) => i == 0 || value != sorted[i - 1])];
        if (distinct.Length < 3)
        {
            return null;
        }

        // The middle half of the distinct values, or the nearer two of three.
        int low = distinct.Length / 4;
        int high = distinct.Length - 1 - low;
        if (distinct.Length == 3)
        {
            (low, high) = distinct[1] - distinct[0] < distinct[2] - distinct[1] ? (0, 1) : (1, 2);
        }

        bool IsNear(int next, int edge) =>
            next >= 0
            && next < distinct.Length
            && Math.Abs(distinct[next] - distinct[edge])
                <= (LooksLikeCode(distinct[next]) && distinct.Length > 5 ? GapOfCode : GapOfAny)
                    * (distinct[high] - distinct[low]);
        while (IsNear(low - 1, low) || IsNear(high + 1, high))
        {
            (low, high) = IsNear(low - 1, low) ? (low - 1, high) : (low, high + 1);
        }

        return (distinct[low], distinct[high]);
    }

    /// <summary>99, 999.9, -888, 7777 and the like.</summary>
    private static bool LooksLikeCode(double value) =>
        Math.Abs(value) >= 77
        && Math.Abs(value).ToString(CultureInfo.InvariantCulture).Replace(".", "")
            is [>= '7' and <= '9' and var digit, ..] digits
        && !digits.AsSpan().ContainsAnyExcept(digit);
}

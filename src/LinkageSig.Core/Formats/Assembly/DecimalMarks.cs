namespace LinkageSig.Formats;

/// <summary>
/// Finds a number such as 1,234 or 1.234 whose mark may group thousands, from the way that its
/// column and its file write other numbers.
/// </summary>
internal sealed class DecimalMarks(List<TraitColumn> columns)
{
    private readonly Dictionary<(string? File, char Mark), bool> isUsed = [];

    /// <summary>The first of the column's rows that cannot be read safely, or -1.</summary>
    /// <param name="rows">Those that hold numbers.</param>
    public int FindDoubtful(TraitColumn column, List<int> rows)
    {
        int Find(char mark, char other, bool isNative)
        {
            List<int> marked = rows.FindAll(row => column.Texts[row]!.Contains(mark));
            bool MayBeGrouped(int row) => Cells.MayBeGrouped(column.Texts[row]!, mark);
            int first = marked.FindIndex(MayBeGrouped);
            if (first < 0)
            {
                return -1;
            }

            bool isMixed = rows.Exists(row => column.Texts[row]!.Contains(other));
            bool isDoubtful =
                marked.TrueForAll(MayBeGrouped)
                && !MarksDecimals(column, mark)
                && (MarksDecimals(column, other) || (!isNative && marked.Count < rows.Count));
            return isMixed || isDoubtful ? marked[first] : -1;
        }

        return Find(',', '.', isNative: column.DecimalCommas) is >= 0 and int comma
            ? comma
            : Find('.', ',', isNative: !column.DecimalCommas);
    }

    /// <summary>
    /// The first row, if every number may be grouped by a mark that is foreign to the file; or -1.
    /// Either reading then keeps the numbers' ratios.
    /// </summary>
    public int FindUnconfirmed(TraitColumn column, List<int> rows)
    {
        char mark = column.DecimalCommas ? '.' : ',';
        return
            rows.Count > 0
            && rows.TrueForAll(row => Cells.MayBeGrouped(column.Texts[row]!, mark))
            && !MarksDecimals(column, mark)
            ? rows[0]
            : -1;
    }

    /// <summary>Whether some number in the column's file has this mark where no grouping can.</summary>
    private bool MarksDecimals(TraitColumn column, char mark)
    {
        string? file = column.Place.File;
        if (!isUsed.TryGetValue((file, mark), out bool result))
        {
            result = columns
                .Where(other => other.Place.File == file)
                .SelectMany(other => other.Texts)
                .Any(text =>
                    text is not null
                    && text.Contains(mark)
                    && Cells.IsNumber(text)
                    && !Cells.MayBeGrouped(text, mark)
                );
            isUsed[(file, mark)] = result;
        }

        return result;
    }
}

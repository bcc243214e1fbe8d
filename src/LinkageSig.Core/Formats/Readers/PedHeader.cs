namespace LinkageSig.Formats;

/// <summary>
/// Checks the line above a pedigree file whose columns are read by their places. If it looks like
/// a header, it must agree with them.
/// </summary>
internal static class PedHeader
{
    private const int PedigreeColumnCount = 5;

    /// <param name="firstRow">The number of the first person's line.</param>
    /// <param name="isDescribed">Whether another file declares the format, and so the places.</param>
    public static void Check(SourceText text, int firstRow, bool isDescribed)
    {
        TextLine? above = text
            .Lines.TakeWhile(line => line.Number < firstRow)
            .Concat(text.Comments.TakeWhile(line => line.Number < firstRow))
            .MaxBy(line => line.Number);
        if (above is null)
        {
            return;
        }

        string content = text.Text(above);
        char delimiter = "\t;,".FirstOrDefault(mark => content.Count(mark.Equals) >= 3, ' ');
        string[] header = TextTable.Split(content.TrimStart('#'), delimiter);
        int[] places = PersonColumns.Of(header).All[..PedigreeColumnCount];
        string row = text.Text(text.Lines.First(line => line.Number >= firstRow));
        bool fitsRows = header.Length == TextTable.Split(row, delimiter).Length;
        bool isComment = text.Comments.Contains(above);
        int known = places.Count(place => place >= 0);
        bool namesColumns =
            known >= (fitsRows && !isComment ? 2 : 3) && places.Max() < 2 * PedigreeColumnCount;
        if (!namesColumns && !(fitsRows && !isComment && delimiter != ' '))
        {
            return;
        }

        bool agrees = places.Index().All(column => column.Item == column.Index || column.Item < 0);
        bool isUnderstood = places[1..4].All(place => place >= 0);

        // Between blanks, "Family ID" is two words, so only a row of the rows' width can be placed.
        bool canBePlaced =
            fitsRows || delimiter != ' ' || header.Count(name => Cells.Key(name) == "ID") < 2;
        if (canBePlaced && (!agrees || (!isUnderstood && !isDescribed)))
        {
            string remedy = isDescribed
                ? "This format's columns are family, person, father, mother and sex, in that order."
                : "Name the columns Family, ID, Father, Mother and Sex.";
            throw text.At(above)
                .Fault(
                    "MissingColumn",
                    $"The header is not understood: {Phrases.List(header, 6)}. {remedy}"
                );
        }
    }
}

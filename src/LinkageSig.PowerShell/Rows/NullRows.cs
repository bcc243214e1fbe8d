using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>Reads the rows of Get-GenomewideNull, as objects or from Import-Csv.</summary>
internal static class NullRows
{
    public static bool Fits(RowHeader header) =>
        header.Has(nameof(NullRow.Replicate)) && header.Has(nameof(NullRow.ChiSquare));

    /// <summary>Merges null rows. With scans, checks that the rows were drawn for them.</summary>
    public static MergedNull Merge(IReadOnlyList<InputRow> rows, IReadOnlyList<ScanSelection> scans)
    {
        // A cut line counts as lost, so that the merge finds the gap and names its shard.
        InputRow[] whole = [.. rows.Where(IsWhole)];
        return whole.Length == 0 && rows.Count > 0
            ? throw new LinkageException(
                "TruncatedShard",
                $"{rows[0].Fault("the line is cut short, so its shard is truncated").Message} "
                    + "Run that shard again."
            )
            : MergedNull.Of([.. whole.Select(Read)], scans);
    }

    // The id is the last column, so a line that was cut anywhere lacks the whole of it.
    private static bool IsWhole(InputRow row) =>
        row.Has(nameof(NullRow.ScanId))
            ? row.Text(nameof(NullRow.ScanId))?.Length == NullRun.ScanIdLength
            : throw row.Fault(
                "there is no ScanId column. Keep every column that Get-GenomewideNull writes"
            );

    private static (NullRun, int, double) Read(InputRow row)
    {
        int replicates = row.Whole(nameof(NullRow.Replicates), 1, NullRequest.MaxReplicates);
        NullRun run = new(
            Named<NullMethod>(row, nameof(NullRow.Method)),
            ScaleNames.Parse(row.RequiredText(nameof(NullRow.Scale))),
            row.Whole(nameof(NullRow.Seed)),
            replicates,
            row.Whole(nameof(NullRow.ShardCount), 1, replicates),
            row.Number(nameof(NullRow.Observed)),
            row.RequiredText(nameof(NullRow.ScanId))
        );
        return (
            run,
            row.Whole(nameof(NullRow.Replicate), 1, replicates),
            row.Number(nameof(NullRow.ChiSquare))
        );
    }

    private static T Named<T>(InputRow row, string column)
        where T : struct, Enum =>
        Enum.TryParse(row.RequiredText(column), ignoreCase: true, out T value)
        && Enum.IsDefined(value)
            ? value
            : throw row.Fault(
                $"{column} is '{row.Text(column)}', which is none of "
                    + $"{string.Join(", ", Enum.GetNames<T>())}"
            );
}

using System.Globalization;
using LinkageSig.Scans;

namespace LinkageSig.Commands;

/// <summary>
/// The tables of LODs that MERLIN, MINX and MERLIN-REGRESS write with --tabulate.
/// </summary>
internal sealed class MerlinTable
{
    // An HLOD that passes the LOD by this much changes the conclusion.
    private const double NotableGain = 1;

    private readonly RowHeader ours = new([
        "Analysis",
        "Statistic",
        "Chromosome",
        "Position",
        "Marker",
        "Z",
        "Lod",
        "PValue",
    ]);
    private double bestLod;
    private double bestHlod;

    public static bool Is(RowHeader header) =>
        Holds(header, "CHR", "POS")
        && (
            IsParametric(header)
            || Holds(header, "ANALYSIS", "ZSCORE", "LOD")
            || Holds(header, "H2", "LOD")
        );

    /// <summary>The table of --information, which a wildcard takes along with the others.</summary>
    public static bool IsInformation(RowHeader header) =>
        header.Names is ["CHR", "POS", "LABEL", "INFO"];

    /// <summary>
    /// The real columns of a table that Import-Csv read as one, not knowing of its tabs; else null.
    /// Only MERLIN's can be trusted then, since Import-Csv cuts a line at a decimal comma.
    /// </summary>
    public static RowHeader? Unsplit(RowHeader header) =>
        header.Names is [string only]
        && new RowHeader(only.Split('\t')) is var real
        && (Is(real) || IsInformation(real))
            ? real
            : null;

    public static InputRow Split(InputRow row, RowHeader real) =>
        $"{row.Values[0]}".Split('\t') is var cells && cells.Length == real.Names.Length
            ? row with
            {
                Header = real,
                Values = [.. cells],
            }
            : throw row.Fault(
                "the line was cut short, perhaps at a comma. Pipe the file itself, from Get-Item"
            );

    /// <summary>
    /// The row under our names; null for one that gives the least or most possible.
    /// </summary>
    public InputRow? Translate(InputRow row)
    {
        if (row.Text("CHR") == "na" && row.Text("POS") == "na")
        {
            return null;
        }

        (string name, Statistic? statistic) = AnalysisOf(row);
        double lod = StatisticRows.Lod(row, row.Has("LOD") ? "LOD" : "HLOD");
        bool isParametric = IsParametric(row.Header);
        if (isParametric)
        {
            bestLod = Math.Max(bestLod, lod);
            bestHlod = Math.Max(bestHlod, row.Number("HLOD"));
        }

        // Its parametric table alone is in Morgans. Its NPL LOD takes the sign of the score.
        // Close markers round to one position, and are told apart by their lines.
        return row with
        {
            Header = ours,
            Values =
            [
                name,
                statistic,
                row.Value("CHR"),
                InputRow.InCentimorgans(row.Number("POS"), isParametric ? 100 : 1),
                row.Place.Line,
                row.OptionalNumber("ZSCORE"),
                isParametric ? lod : Math.Max(0, lod),
                row.OptionalNumber("PVALUE"),
            ],
        };
    }

    public void Report(Action<string> warn)
    {
        if (bestHlod > bestLod + NotableGain)
        {
            warn(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"MERLIN's LOD column was used, but its HLOD reaches {bestHlod:0.00}. "
                        + $"To use that, pipe: Import-Csv file.tbl -Delimiter \"`t\" | "
                        + $"Select-Object -ExcludeProperty LOD"
                )
            );
        }
    }

    // Without its capitals, only its LABEL tells such a table from another program's.
    private static bool Holds(RowHeader header, params string[] names) =>
        names.All(header.Names.Contains) || (header.Has("LABEL") && names.All(header.Has));

    private static bool IsParametric(RowHeader header) => Holds(header, "MODEL", "HLOD");

    private static (string Name, Statistic? Statistic) AnalysisOf(InputRow row)
    {
        static (string, Statistic?) Named(
            string subject,
            Statistic statistic,
            string variant = ""
        ) => ($"{subject} {statistic}{variant}", statistic);

        if (IsParametric(row.Header))
        {
            return Named(
                row.RequiredText("MODEL"),
                Statistic.Parametric,
                row.Has("LOD") ? "" : " Hlod"
            );
        }

        if (row.Has("PHENOTYPE"))
        {
            return Named(
                row.RequiredText("PHENOTYPE").Replace("Trait: ", ""),
                Statistic.Regression
            );
        }

        if (!row.Has("ANALYSIS"))
        {
            return Named(row.RequiredText("TRAIT"), Statistic.VarianceComponents);
        }

        string analysis = row.RequiredText("ANALYSIS");
        return analysis.Split(" [") switch
        {
            [string trait, "ALL]"] => Named(trait, Statistic.NplAll),
            [string trait, "Pairs]"] => Named(trait, Statistic.NplPairs),
            _ => (analysis, null),
        };
    }
}

namespace LinkageSig.Reports.Html;

/// <summary>
/// The report's look, on screen and in print. It uses only the reader's own fonts.
/// </summary>
internal static class StyleSheet
{
    public const string Text = """
        :root { color-scheme: light; }
        body {
          margin: 0;
          background: #fff;
          color: #222;
          font: 16px/1.55 system-ui, "Segoe UI", Helvetica, Arial, sans-serif;
        }
        main {
          max-width: 60rem;
          margin: 0 auto;
          padding: 2rem 1.25rem 3rem;
          overflow-wrap: anywhere;
        }
        h1 { margin: 0; font-size: 1.75rem; line-height: 1.25; }
        h2 {
          margin: 2.5rem 0 0.75rem;
          padding-bottom: 0.25rem;
          border-bottom: 1px solid #ccc;
          font-size: 1.25rem;
        }
        h3 { margin: 2rem 0 0.5rem; font-size: 1.05rem; }
        p { margin: 0.6rem 0; }
        a { color: #005a8e; }
        code { font: 0.82rem/1.4 ui-monospace, Consolas, "Liberation Mono", monospace; }
        .aside, figcaption, .download, #references { color: #555; font-size: 0.875rem; }
        #answer {
          margin: 1.5rem 0;
          padding: 0.6rem 1.25rem;
          border-left: 5px solid #888;
          background: #f5f5f5;
        }
        #answer.Significant { border-color: #0072b2; background: #eef6fb; }
        #answer.Suggestive { border-color: #e69f00; background: #fdf7e9; }
        #answer .verdict {
          font-size: 1.25rem;
          font-weight: 600;
          line-height: 1.35;
          text-wrap: balance;
        }
        figure { margin: 1.25rem 0; }
        svg { display: block; width: 100%; height: auto; }
        .wide { overflow-x: auto; }
        .pedigree { min-width: var(--least); }
        table {
          width: 100%;
          margin: 0.5rem 0;
          border-collapse: collapse;
          font-size: 0.9rem;
          font-variant-numeric: tabular-nums;
        }
        th, td {
          padding: 0.3rem 0.6rem;
          border-bottom: 1px solid #e2e2e2;
          text-align: left;
          overflow-wrap: break-word;
        }
        th {
          border-bottom: 1.5px solid #222;
          font-weight: 600;
          line-height: 1.25;
          vertical-align: bottom;
        }
        .number { text-align: right; }
        td.number { white-space: nowrap; }
        .bar { display: block; width: 14rem; max-width: 25vw; }
        .bar span { display: block; height: 0.7rem; background: #0072b2; }
        summary { margin: 0.3rem 0; cursor: pointer; }
        li { margin: 0.25rem 0; }
        #problems li { white-space: pre-line; }

        @page { margin: 16mm; }
        @media print {
          html { font-size: 13px; print-color-adjust: exact; }
          body { font-size: 10pt; }
          main { max-width: none; padding: 0; }
          h2, h3 { break-after: avoid; }
          figure, tr, #answer, .peak table, #thresholds table { break-inside: avoid; }
          .wide { overflow: visible; }
          .pedigree { min-width: 0; }
          .download { display: none; }
        }
        """;
}

using LinkageSig;
using LinkageSig.Validation;

// Measures the tables in a folder of Markdown pages, and rewrites each between its two markers.
Dictionary<string, Func<Run, IEnumerable<Table>>> tables = new(StringComparer.OrdinalIgnoreCase)
{
    ["auto"] = AutoSize.Measure,
    ["auto-genome"] = AutoGenome.Measure,
    ["tilted"] = TiltedTails.Measure,
    ["sampled-exact"] = SampledSize.BesideExact,
    ["sampled-size"] = SampledSize.BesideChains,
    ["auto-x"] = AutoSize.MeasureWithX,
    ["pipeline"] = PipelineSize.Measure,
    ["residuals"] = ResidualSize.Measure,
    ["steady-variance"] = SteadyVariance.Measure,
    ["awkward"] = AwkwardStudies.Measure,
    ["dense"] = DenseSize.Measure,
    ["crossovers"] = Crossovers.Measure,
    ["lin-zou"] = LinZou.Measure,
    ["lin-zou-genome"] = LinZouGenome.Measure,
    ["chen"] = Chen.Measure,
    ["chen-frequency"] = ChenFrequency.Measure,
    ["han-chang"] = HanChang.Measure,
    ["feng"] = Feng.Measure,
    ["other-forms"] = OtherForms.Measure,
};
string[] names = args.Length > 1 ? args[1..] : [.. tables.Keys];
string? effort = Environment.GetEnvironmentVariable("LINKAGESIG_VALIDATION_EFFORT");
if (
    args.Length == 0
    || !names.All(tables.ContainsKey)
    || !double.TryParse(effort ?? "1", out double share)
    || share is not (> 0 and <= 1000)
)
{
    Console.Error.WriteLine(
        "Usage: LinkageSig.Validation <folder> [table ...], where a table is one of: "
            + $"{string.Join(", ", tables.Keys)}."
    );
    Console.Error.WriteLine(
        "LINKAGESIG_VALIDATION_EFFORT multiplies the numbers of studies, as by 0.01 for a trial."
    );
    return 2;
}

foreach (string name in names)
{
    Run run = new(name.ToLowerInvariant(), share, Work.Default);
    (string text, double seconds) = Run.Timed(() => string.Join("\n\n", tables[name](run)));
    Page.Replace(
        args[0],
        run.Name,
        $"{text}\n\n`./build.ps1 Validate {run.Name}` took {seconds:0} s of processor time."
    );
}

return 0;

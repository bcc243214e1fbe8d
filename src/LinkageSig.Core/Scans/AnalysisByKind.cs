using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Scans;

/// <summary>One statistic over chromosomes of several kinds, prepared once for each.</summary>
/// <remarks>A family or a component that one kind lacks has scores of 0 there.</remarks>
internal sealed class AnalysisByKind : Analysis
{
    private readonly (ChromosomeKind Kind, Analysis Analysis)[] forms;
    private readonly Analysis first;

    private AnalysisByKind((ChromosomeKind Kind, Analysis Analysis)[] forms)
        : base(forms[0].Analysis.Statistic, forms[0].Analysis.Traits)
    {
        this.forms = forms;
        first = forms[0].Analysis;
        Label = first.Label;
        Families = [.. forms.SelectMany(form => form.Analysis.Families).Distinct()];
        Components = [.. forms.SelectMany(form => form.Analysis.Components).Distinct()];
        IbdRequest = IbdRequest.Union(forms.Select(form => form.Analysis.IbdRequest));
    }

    public override IReadOnlyList<int> Families { get; }

    public override IbdRequest? IbdRequest { get; }

    public override IReadOnlyList<string> Components { get; }

    public override Cone Cone =>
        Components.Count == first.Components.Count ? first.Cone : base.Cone;

    public override PointwiseLaw Law => first.Law;

    public override (int Component, double Effect)? EffectLimit => first.EffectLimit;

    public override string? MultiplierObjection => Any(form => form.MultiplierObjection);

    public override string? PermutationObjection => Any(form => form.PermutationObjection);

    public override string? BootstrapObjection => Any(form => form.BootstrapObjection);

    public override string? ResidualObjection => Any(form => form.ResidualObjection);

    public override IEnumerable<Phenotypes> Measurements =>
        forms.SelectMany(form => form.Analysis.Measurements);

    public override string Name => first.Name;

    public static Analysis Of((ChromosomeKind Kind, Analysis Analysis)[] forms) =>
        forms.All(form => form.Analysis == forms[0].Analysis)
            ? forms[0].Analysis
            : new AnalysisByKind(forms);

    public override Analysis On(ChromosomeKind kind) =>
        forms.FirstOrDefault(form => form.Kind == kind).Analysis ?? first;

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        Analysis form = On(data.Kind);
        ChromosomeScan scan = form.Evaluate(data, detail, work);
        return scan.Scores is { } scores
            ? scan with
            {
                Scores = Widen(scores, form, scan.Points.Length),
            }
            : scan;
    }

    /// <summary>
    /// Each form draws from the same stream, so that all see the same new phenotypes.
    /// </summary>
    public override Analysis Resample(RandomStream random, Work work)
    {
        long seed = (long)random.NextBits();
        return new AnalysisByKind(
            Array.ConvertAll(forms, form => (form.Kind, form.Analysis.Resample(new(seed), work)))
        );
    }

    public override double Inflation(Work work) => first.Inflation(work);

    public override Analysis Refit(Func<Phenotypes, Phenotypes> redraw, Work work) =>
        new AnalysisByKind(
            Array.ConvertAll(forms, form => (form.Kind, form.Analysis.Refit(redraw, work)))
        );

    /// <summary>One form's scores, among the families and components of all the forms.</summary>
    private FamilyScores Widen(FamilyScores scores, Analysis form, int positions)
    {
        Dictionary<int, int> placeOf = form
            .Families.Index()
            .ToDictionary(f => f.Item, f => f.Index);
        int[] own = [.. Components.Select(name => form.Components.ToList().IndexOf(name))];
        var zeros = new float[positions];
        float[] Row(int family, int component) =>
            component >= 0 && placeOf.TryGetValue(family, out int place)
                ? scores.Values[place * scores.Components + component]
                : zeros;
        double[] Matrix(double[] narrow) =>
            [
                .. own.SelectMany(
                    _ => own,
                    (a, b) => Math.Min(a, b) < 0 ? 0 : narrow[a * scores.Components + b]
                ),
            ];
        return scores with
        {
            Components = own.Length,
            Values = [.. Families.SelectMany(_ => own, Row)],
            Variance = scores.Variance?.Select(Matrix).ToArray(),
            Slope = scores.Slope?.Select(Matrix).ToArray(),
        };
    }

    private string? Any(Func<Analysis, string?> objection) =>
        forms.Select(form => objection(form.Analysis)).FirstOrDefault(why => why is not null);
}

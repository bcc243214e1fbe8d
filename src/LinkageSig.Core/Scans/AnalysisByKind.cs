using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>One statistic over chromosomes of several kinds, prepared once for each.</summary>
/// <remarks>A family that one kind leaves out has scores of 0 there.</remarks>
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
        IbdRequest = IbdRequest.Union(forms.Select(form => form.Analysis.IbdRequest));
    }

    public override IReadOnlyList<int> Families { get; }

    public override IbdRequest? IbdRequest { get; }

    public override IReadOnlyList<string> Components => first.Components;

    public override Cone Cone => first.Cone;

    public override PointwiseLaw Law => first.Law;

    public override (int Component, double Effect)? EffectLimit => first.EffectLimit;

    public override string? MultiplierObjection => Any(form => form.MultiplierObjection);

    public override string? PermutationObjection => Any(form => form.PermutationObjection);

    public override string? BootstrapObjection => Any(form => form.BootstrapObjection);

    public override string Name => first.Name;

    public static Analysis Of((ChromosomeKind Kind, Analysis Analysis)[] forms) =>
        forms.Length == 1 ? forms[0].Analysis : new AnalysisByKind(forms);

    public override Analysis On(ChromosomeKind kind) =>
        forms.First(form => form.Kind == kind).Analysis;

    public override ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work)
    {
        Analysis form = On(data.Kind);
        ChromosomeScan scan = form.Evaluate(data, detail, work);
        if (scan.Scores is not { } scores)
        {
            return scan;
        }

        Dictionary<int, int> placeOf = form
            .Families.Index()
            .ToDictionary(f => f.Item, f => f.Index);
        var zeros = new float[scan.Points.Length];
        IEnumerable<float[]> RowsOf(int family) =>
            placeOf.TryGetValue(family, out int place)
                ? scores.Values.Skip(place * scores.Components).Take(scores.Components)
                : Enumerable.Repeat(zeros, scores.Components);
        return scan with { Scores = scores with { Values = [.. Families.SelectMany(RowsOf)] } };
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

    private string? Any(Func<Analysis, string?> objection) =>
        forms.Select(form => objection(form.Analysis)).FirstOrDefault(why => why is not null);
}

using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>
/// Prepares a call's analyses for each kind of chromosome that it scans. One that is not defined
/// on X says so, and goes on without it.
/// </summary>
internal sealed class KindForms
{
    private readonly Study study;
    private readonly ScanOptions options;

    // [analysis]
    private readonly List<(ChromosomeKind Kind, Analysis Analysis)>[] forms;

    /// <param name="kinds">X comes last.</param>
    public KindForms(Study study, ChromosomeKind[] kinds, ScanOptions options, Work work)
    {
        (this.study, this.options) = (study, options);
        InheritanceSource inheritance = SourceFor(kinds[0], work);
        List<Analysis> first = AnalysisCatalog.Prepare(inheritance, options, work);
        if (kinds[0] == ChromosomeKind.X && first.FirstOrDefault(IsUndefinedOnX) is { } refused)
        {
            throw new LinkageException("NotDefinedOnX", $"{refused.Name} {ObjectionToX(refused)}");
        }

        forms = [.. first.Select(analysis => new List<(ChromosomeKind, Analysis)>())];
        Add(inheritance, [.. first], work);
        foreach (ChromosomeKind kind in kinds.Skip(1))
        {
            InheritanceSource other = SourceFor(kind, work);
            Add(other, [.. first.Select(analysis => FormOf(analysis, other, work))], work);
        }

        if (options.Parametric.MalePenetrances.Count > 0 && kinds[^1] != ChromosomeKind.X)
        {
            work.Warn("-MalePenetrance has no effect, as it is for X and this scan has none.");
        }

        Analyses = [.. forms.Select(each => AnalysisByKind.Of([.. each]))];
    }

    public IReadOnlyList<Analysis> Analyses { get; }

    /// <summary>The pairwise IBD that the analyses of one kind share.</summary>
    public Dictionary<ChromosomeKind, IbdQuery> SharedIbd { get; } = [];

    /// <summary>Those whose inheritance is sampled on any kind of chromosome.</summary>
    public SortedSet<int> SampledFamilies { get; } = [];

    public HashSet<(ChromosomeKind Kind, int Family)> Enumerated { get; } = [];

    public bool Covers(int analysis, ChromosomeKind kind) =>
        forms[analysis].Exists(form => form.Kind == kind);

    private void Add(InheritanceSource inheritance, Analysis?[] analyses, Work work)
    {
        for (int a = 0; a < analyses.Length; a++)
        {
            if (analyses[a] is { } form)
            {
                forms[a].Add((inheritance.Kind, form));
            }
        }

        if (IbdRequest.Union(analyses.Select(analysis => analysis?.IbdRequest)) is { } request)
        {
            SharedIbd[inheritance.Kind] = inheritance.Pairs(request, work);
        }

        SampledFamilies.UnionWith(inheritance.SampledFamilies);
        Enumerated.UnionWith(inheritance.EnumeratedFamilies.Select(f => (inheritance.Kind, f)));
    }

    private InheritanceSource SourceFor(ChromosomeKind kind, Work work) =>
        new(
            kind == ChromosomeKind.X ? UnknownSexes.Mask(study, work) : study,
            kind,
            options.Engine
        );

    /// <summary>Null when the analysis is not defined on that kind.</summary>
    private Analysis? FormOf(Analysis first, InheritanceSource inheritance, Work work)
    {
        bool isX = inheritance.Kind == ChromosomeKind.X;
        if (isX && ObjectionToX(first) is { } objection)
        {
            work.Warn($"X is left out of {first.Name}, which {objection}");
            return null;
        }

        // A quantitative statistic sees only how far IBD lies from what the pedigree predicts.
        if (!AnalysisCatalog.NeedsAffection(first.Statistic))
        {
            return first;
        }

        // The first form has warned of the study's faults. That X cannot vary among some relatives
        // is none.
        Work quiet = work with { Warn = isX ? text => work.Explain($"On X, {text}") : _ => { } };
        try
        {
            int trait = study.TraitIndex(first.Traits[0]);
            Analysis form = AnalysisCatalog.OfAffection(
                inheritance,
                trait,
                first.Statistic,
                options,
                quiet
            );
            form.Label = first.Label;
            return form;
        }
        catch (LinkageException fault) when (isX && IsOfThePedigrees(fault))
        {
            // Most families with an autosomal disease rule X out, which is a finding and no fault.
            bool isFinding =
                fault.ErrorId == "ImpossiblePhenotypes"
                && options.Chromosomes.Count == 0
                && options.Parametric.MalePenetrances.Count == 0;
            (isFinding ? work.Explain : work.Warn)(
                $"X is left out of {first.Name}. {fault.Message}"
            );
            return null;
        }
    }

    private static bool IsOfThePedigrees(LinkageException fault) =>
        fault.ErrorId is "ImpossiblePhenotypes" or "NoInformativeFamily" or "NoAffectedSibPairs";

    private bool IsUndefinedOnX(Analysis analysis) => ObjectionToX(analysis) is not null;

    private string? ObjectionToX(Analysis analysis) =>
        analysis.Statistic switch
        {
            Statistic.SibshipScore =>
                "needs every sib pair's sharing to vary alike, which on X it does not. "
                    + "Regression is defined there.",
            _ when options.Quantitative.Dominance
                    && !AnalysisCatalog.NeedsAffection(analysis.Statistic) =>
                "has no -Dominance form on X, where a male has one allele. Scan X without it.",
            _ => null,
        };
}

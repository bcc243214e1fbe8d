using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Tilting;

namespace LinkageSig.Reports.Html;

/// <summary>A paragraph to paste into a paper, and what is needed to repeat the analysis.</summary>
internal sealed class MethodsSection(Findings findings, Bibliography sources)
{
    private static string Version => typeof(MethodsSection).Assembly.GetName().Version!.ToString(3);

    public Markup Write()
    {
        string paragraph = string.Join(
            ' ',
            [.. Scans(), Significance(), $"The analysis used LinkageSig {Version}."]
        );
        string? reason = findings.Assessment.Distribution.Reason;
        return Markup.Of(
            $"""
            <section id="methods"><h2>Methods</h2>
            <p>{paragraph}</p>
            {(reason is null ? Markup.Empty : Markup.Aside($"Why this method: {reason}."))}
            {InputFiles()}
            <h3>References</h3>
            <ul id="references">{Markup.Items(sources.References)}</ul>
            </section>
            """
        );
    }

    private IEnumerable<string> Scans()
    {
        if (findings.Scans.Length == 0)
        {
            string supplied = findings.Request.Scores.Count > 0 ? "family scores" : "statistics";
            string analyses = Phrases.List(findings.Analyses);
            return [$"The {supplied} of {analyses} on {findings.Extent} were supplied as a table."];
        }

        IEnumerable<string> studies = findings.Scans.Select(scan => Inheritance(scan.Plan));
        return studies
            .Distinct()
            .Concat(Sexes())
            .Concat(findings.Scans.GroupBy(Test).Select(Tests));
    }

    private Markup InputFiles()
    {
        // A folder's name can be private, and means nothing to the reader.
        static object?[] Row(SourceFile file) =>
            [Path.GetFileName(file.Path), Markup.Of($"<code>{file.Sha256}</code>")];

        SourceFile[] files = [.. findings.Studies.SelectMany(study => study.Sources).Distinct()];
        return files.Length == 0
            ? Markup.Empty
            : Markup.Table(["Input file", "SHA-256"], files.Select(Row));
    }

    private static string Tests(IGrouping<string, Scan> alike)
    {
        static string Traits(Scan scan) =>
            scan.Analysis.Traits is [string only]
                ? only
                : $"{Series(scan.Analysis.Traits)} jointly";

        return $"Linkage to {Series(alike.Select(Traits))} was tested in {alike.Key}.";
    }

    /// <summary>"a, b and c".</summary>
    private static string Series(IEnumerable<string> names) =>
        names.ToArray() is [_, .., string last] all
            ? $"{string.Join(", ", all[..^1])} and {last}"
            : string.Concat(names);

    private static string OfMales(Scan scan, DiseaseModel model) =>
        model.MalePenetrances is { } males && scan.Loci.Any(locus => locus.ChromosomeName == "X")
            ? $" ({string.Join("; ", males.Select(row => string.Join(", ", row)))} for males on X)"
            : "";

    /// <summary>What the scanned chromosomes have that a plain autosome lacks.</summary>
    private IEnumerable<string> Sexes()
    {
        HashSet<ChromosomeKind> kinds =
        [
            .. findings.Studies.SelectMany(study =>
                findings.Chromosomes.Select(chromosome => study.ModelOf(chromosome).Kind)
            ),
        ];
        if (kinds.Contains(ChromosomeKind.AutosomeWithTwoMaps))
        {
            yield return "Female and male meioses followed their own maps, and positions are "
                + "sex-averaged.";
        }

        if (kinds.Contains(ChromosomeKind.X))
        {
            yield return "On X, positions are those of the female map, and a male's allele was "
                + "counted twice.";
        }
    }

    private static string Settings(Scan scan)
    {
        ScanOptions options = scan.Plan.Options;
        if (scan.Analysis.Statistic == Statistic.Parametric)
        {
            DiseaseModel model = options.Parametric.ModelFor(
                scan.Study.Traits[scan.Study.TraitIndex(scan.Analysis.Traits[0])]
            );
            IEnumerable<string> classes = model.Penetrances.Select(row => string.Join(", ", row));
            return $", for a disease allele frequency of {model.AlleleFrequency} and penetrances "
                + $"of {string.Join("; ", classes)}{OfMales(scan, model)}";
        }

        if (AnalysisCatalog.NeedsAffection(scan.Analysis.Statistic))
        {
            return
                scan.Analysis.Statistic != Statistic.TriangleAsp
                && options.Npl.FamilyWeights.Count > 0
                ? ", with weights for the families"
                : "";
        }

        QuantitativeOptions trait = options.Quantitative;
        string Fixed(string name, IReadOnlyList<double> values) =>
            values.Count == 0
                ? ""
                : $", with the population {name} fixed at {string.Join(" and ", values)}";
        bool isRanked = trait.Transform == TraitTransform.RankNormal;
        return (isRanked ? ", after a rank-based normal transformation" : "")
            + (trait.Covariates.Count > 0 ? $", adjusted for {Series(trait.Covariates)}" : "")
            + (trait.Dominance ? ", with a dominance effect at the locus" : "")
            + (trait.PolygenicDominance ? ", allowing for polygenic dominance" : "")
            + (trait.SharedEnvironment ? ", allowing for a shared environment" : "")
            + Fixed("mean", trait.Means)
            + Fixed("variance", trait.Variances)
            + Fixed("heritability", trait.Heritabilities);
    }

    private string Inheritance(ScanPlan plan)
    {
        Study study = plan.Study;
        string people = $"The study comprised {Findings.Sample(study)}.";
        string grid = plan.Options.Step > 0 ? $"every {plan.Options.Step} cM" : "at each marker";
        return study.ImportedPositions is not null
            ? $"{people} Identity by descent on {findings.Extent} was imported from another "
                + "program."
            : $"{people} Exact multipoint inheritance probabilities "
                + $"{sources.Cite(Citation.LanderGreen)} were computed {grid} from "
                + MarkerMethods.Describe(study, findings);
    }

    private string Test(Scan scan) =>
        $"{Phrases.Families(scan.Analysis.Families.Count)} by {Name(scan)}{Settings(scan)}";

    private string Name(Scan scan)
    {
        string Chen(string name) => $"{name} {sources.Cite(Citation.ChenBromanLiang)}";
        string model = scan.Plan.Options.Npl.Model.ToString().ToLowerInvariant();
        string heterogeneity = scan.Plan.Options.Parametric.Heterogeneity
            ? " under heterogeneity"
            : "";
        string Npl(string score) =>
            $"the allele-sharing score {score} {sources.Cite(Citation.WhittemoreHalpern)}, "
            + (
                scan.Plan.Options.Npl.Model == KongCoxModel.EmpiricalVariance
                    ? "standardised by its variance at each position "
                        + $"{sources.Cite(Citation.LinZou)}"
                    : $"with LOD scores from the {model} model {sources.Cite(Citation.KongCox)}"
            );
        string pair = scan.Plan.Options.Quantitative.AllRelatives ? "relatives'" : "sibs'";
        return scan.Analysis.Statistic switch
        {
            Statistic.NplAll => Npl("S(all)"),
            Statistic.NplPairs => Npl("S(pairs)"),
            Statistic.Parametric =>
                $"the parametric LOD score {sources.Cite(Citation.Morton)}{heterogeneity}",
            Statistic.TriangleAsp =>
                "the affected-sib-pair likelihood ratio under the possible triangle "
                    + $"{sources.Cite(Citation.Holmans)}",
            Statistic.HasemanElston => $"Haseman–Elston regression of the {pair} cross-product "
                + $"{sources.Cite(Citation.Elston)}",
            Statistic.HasemanElstonOriginal => $"regression of the {pair} squared difference "
                + $"{sources.Cite(Citation.HasemanElston)}",
            Statistic.VarianceComponents when scan.Analysis.Traits.Count > 1 =>
                $"a single-factor variance-components model {sources.Cite(Citation.HanChang)}",
            Statistic.Score or Statistic.RobustScore when scan.Analysis.Traits.Count > 1 =>
                "the score test of a positive semi-definite covariance at the locus "
                    + $"{sources.Cite(Citation.LinZou)}",
            Statistic.VarianceComponents =>
                $"the variance-components likelihood ratio {sources.Cite(Citation.Amos)}",
            Statistic.RobustLrt => Chen("the robust variance-components likelihood ratio"),
            Statistic.StudentT => Chen(
                "the variance-components likelihood ratio under a multivariate t distribution"
            ),
            Statistic.Wald => Chen("the variance-components Wald test"),
            Statistic.RobustWald => Chen("the robust variance-components Wald test"),
            Statistic.Score => Chen("the variance-components score test"),
            Statistic.RobustScore => Chen("the robust score test"),
            Statistic.SibshipScore =>
                $"the score test for sibships {sources.Cite(Citation.WangHuang)}",
            Statistic.Regression =>
                $"regression of allele sharing on the trait {sources.Cite(Citation.Sham)}",
            Statistic.HigherMoment => Chen("the higher-moment score test"),
            Statistic.RobustHigherMoment => Chen("the robust higher-moment score test"),
            Statistic other => $"the {other} statistic",
        };
    }

    private string Significance()
    {
        Assessment assessment = findings.Assessment;
        GenomewideNull distribution = assessment.Distribution;
        string method = distribution.Method switch
        {
            NullMethod.Multiplier =>
                $"Gaussian multipliers on the families' scores {sources.Cite(Citation.LinZou)}",
            NullMethod.GeneDrop => "dropping genes through the pedigrees, "
                + "keeping the phenotypes and the pattern of missing genotypes",
            NullMethod.FixedFounders => "dropping the founders' own genes through the pedigrees "
                + $"{sources.Cite(Citation.ChenBromanLiang)}",
            NullMethod.Permutation => "permuting identity by descent among families of one shape "
                + $"{sources.Cite(Citation.ChurchillDoerge)}",
            NullMethod.Residuals =>
                "reassigning the residuals by randomly rotating each family's decorrelated normal "
                    + "scores, with identity by descent fixed",
            NullMethod.Bootstrap => "drawing phenotypes from the fitted model without linkage",
            NullMethod.Dense =>
                $"the formula for a dense map {sources.Cite(Citation.LanderKruglyak)}",
            NullMethod.Sparse =>
                $"the formula for evenly spaced markers {sources.Cite(Citation.Feingold)}",
            NullMethod.Adjusted =>
                "the dense-map formula, adjusted for the score's own distribution "
                    + $"{sources.Cite(Citation.AngquistHossjer)}",
            NullMethod.FullInformation => "simulating fully informative inheritance",
            NullMethod.ChiSquareMixture =>
                $"a chi-square mixture {sources.Cite(Citation.FengChenThompson)}",
            NullMethod other => $"the {other} method",
        };
        string run = distribution is { Replicates: int replicates, Seed: int seed }
            ? $", with {Phrases.Count(replicates, assessment.Unit)} and seed {seed}"
            : "";
        string tail = distribution is MultiplierNull { HasSampledTail: true } or TiltedNull
            ? " Small p-values were found by importance sampling."
            : "";
        string side =
            findings.Request.Alternative == Alternative.Greater
                ? ""
                : " The statistic was the score test of the alternative "
                    + $"{findings.Request.Alternative}.";
        int analyses = findings.Analyses.Length;
        string scope = analyses > 1 ? $" of all {analyses} analyses" : "";
        string maximum = $"the highest {assessment.Scale.LongName}{scope}";
        return $"The null distribution of {maximum} was found by {method}{run}.{tail}{side} A peak "
            + "was called significant at a genome-wide p-value of at most "
            + $"{assessment.Alpha}, and suggestive if expected by chance less than once per scan "
            + $"{sources.Cite(Citation.LanderKruglyak)}.";
    }
}

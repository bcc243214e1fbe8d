namespace LinkageSig.Reports.Html;

/// <summary>A paper, as the text names it and as the list of references gives it.</summary>
internal sealed record Citation(string InText, string Reference)
{
    public static readonly Citation Amos = new(
        "Amos 1994",
        "Amos CI (1994). Robust variance-components approach for assessing genetic linkage in "
            + "pedigrees. Am J Hum Genet 54:535–543."
    );

    public static readonly Citation AngquistHossjer = new(
        "Ängquist and Hössjer 2003",
        "Ängquist L, Hössjer O (2003). Improving the calculation of statistical significance in "
            + "genome-wide scans. Research Report 2003:3, Mathematical Statistics, "
            + "Stockholm University."
    );

    public static readonly Citation ChenBromanLiang = new(
        "Chen et al. 2005",
        "Chen W-M, Broman KW, Liang K-Y (2005). Power and robustness of linkage tests for "
            + "quantitative traits in general pedigrees. Genet Epidemiol. "
            + "doi:10.1002/gepi.20034."
    );

    public static readonly Citation ChurchillDoerge = new(
        "Churchill and Doerge 1994",
        "Churchill GA, Doerge RW (1994). Empirical threshold values for quantitative trait "
            + "mapping. Genetics 138:963–971."
    );

    public static readonly Citation Elston = new(
        "Elston et al. 2000",
        "Elston RC, Buxbaum S, Jacobs KB, Olson JM (2000). Haseman and Elston revisited. "
            + "Genet Epidemiol 19:1–17."
    );

    public static readonly Citation Feingold = new(
        "Feingold et al. 1993",
        "Feingold E, Brown PO, Siegmund D (1993). "
            + "Gaussian models for genetic linkage analysis using complete high-resolution maps "
            + "of identity by descent. Am J Hum Genet 53:234–251."
    );

    public static readonly Citation FengChenThompson = new(
        "Feng et al.",
        "Feng ZZ, Chen J, Thompson ME. Asymptotic properties of the likelihood ratio test "
            + "statistics with the possible triangle constraint in affected-sib-pair analysis."
    );

    public static readonly Citation HanChang = new(
        "Han and Chang",
        "Han SS, Chang JT. Reconsidering the asymptotic null distribution of likelihood ratio "
            + "tests for genetic linkage in multivariate variance components models."
    );

    public static readonly Citation HasemanElston = new(
        "Haseman and Elston 1972",
        "Haseman JK, Elston RC (1972). The investigation of linkage between a quantitative trait "
            + "and a marker locus. Behav Genet 2:3–19."
    );

    public static readonly Citation Holmans = new(
        "Holmans 1993",
        "Holmans P (1993). Asymptotic properties of affected-sib-pair linkage analysis. "
            + "Am J Hum Genet 52:362–374."
    );

    public static readonly Citation KongCox = new(
        "Kong and Cox 1997",
        "Kong A, Cox NJ (1997). Allele-sharing models: LOD scores and accurate linkage tests. "
            + "Am J Hum Genet 61:1179–1188."
    );

    public static readonly Citation LanderGreen = new(
        "Lander and Green 1987",
        "Lander ES, Green P (1987). Construction of multilocus genetic linkage maps in humans. "
            + "Proc Natl Acad Sci USA 84:2363–2367."
    );

    public static readonly Citation LanderKruglyak = new(
        "Lander and Kruglyak 1995",
        "Lander E, Kruglyak L (1995). Genetic dissection of complex traits: "
            + "guidelines for interpreting and reporting linkage results. Nat Genet 11:241–247."
    );

    public static readonly Citation LinZou = new(
        "Lin and Zou 2004",
        "Lin DY, Zou F (2004). Assessing genomewide statistical significance in linkage studies. "
            + "Genet Epidemiol. doi:10.1002/gepi.20017."
    );

    public static readonly Citation Morton = new(
        "Morton 1955",
        "Morton NE (1955). Sequential tests for the detection of linkage. Am J Hum Genet 7:277–318."
    );

    public static readonly Citation Sham = new(
        "Sham et al. 2002",
        "Sham PC, Purcell S, Cherny SS, Abecasis GR (2002). "
            + "Powerful regression-based quantitative-trait linkage analysis of general "
            + "pedigrees. Am J Hum Genet 71:238–253."
    );

    public static readonly Citation WangHuang = new(
        "Wang and Huang 2002",
        "Wang K, Huang J (2002). A score-statistic approach for the mapping of quantitative-trait "
            + "loci with sibships of arbitrary size. Am J Hum Genet 70:412–424."
    );

    public static readonly Citation WhittemoreHalpern = new(
        "Whittemore and Halpern 1994",
        "Whittemore AS, Halpern J (1994). A class of tests for linkage using affected pedigree "
            + "members. Biometrics 50:118–127."
    );
}

/// <summary>The papers that one report has cited.</summary>
internal sealed class Bibliography
{
    private readonly HashSet<Citation> cited = [];

    public IEnumerable<string> References =>
        cited.Select(citation => citation.Reference).Order(StringComparer.InvariantCulture);

    /// <summary>"(Morton 1955; Amos 1994)".</summary>
    public string Cite(params Citation[] citations)
    {
        cited.UnionWith(citations);
        return $"({string.Join("; ", citations.Select(citation => citation.InText))})";
    }
}

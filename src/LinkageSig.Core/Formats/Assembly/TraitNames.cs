using System.Text.RegularExpressions;

namespace LinkageSig.Formats;

/// <summary>What a column's name says about its kind.</summary>
internal static partial class TraitNames
{
    private static readonly HeaderWords Vocabulary = new(
        "ID IDENTIFIER",
        "NO NR NUM NUMBER CODE",
        "AGE",
        "EXAM EXAMINATION VISIT BASELINE RECRUITMENT YEARS YRS AT IN OF",
        "SEX GENDER",
        "LABEL HHID SID PEDNO HOUSEHOLD GEN GENERATION PROBAND PROBND BATCH PLATE SITE CENTER CENTRE "
            + "COHORT ROW UNNAMED"
    );

    public static bool IsStatus(string name) => Status().IsMatch(Cells.Key(name));

    /// <summary>Whether it numbers people or groups of them, and measures nothing.</summary>
    public static bool IsLabel(string name) =>
        Vocabulary.Read(name) is var words
        && (words.Words is [_, .., "ID"] || words.Is("LABEL", "NO", "0"));

    public static bool IsCovariate(string name) =>
        Vocabulary.Read(HeaderWords.WithoutRemark(name)) is var words
        && (words.Is("AGE", "EXAM") || words.Is("SEX", "NO") || IsLabel(name));

    [GeneratedRegex(
        "^(AFF|AFFECT.*|.*STATUS|DISEASE.*|CASE|CASECONTROL|DX|DIAGNOSIS|PHENO1?|PHENOTYPE)$"
    )]
    private static partial Regex Status();
}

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
        "BIRTH BORN DOB YOB",
        "DATE YEAR",
        "STATUS IS HAS EVER CURRENT",
        "HEALTHY UNAFFECTED CONTROL NORMAL",
        "BACKGROUND SMOKER SMOKING SMOKES MARITAL MARRIED VITAL LIFE LIVING ALIVE DEAD DECEASED "
            + "ADOPTED FASTING TREATED MEDICATION CONSENT DNA TYPED GENOTYPED SEQUENCED",
        "LABEL HHID SID PEDNO HOUSEHOLD GEN GENERATION PROBAND PROBND BATCH PLATE SITE CENTER CENTRE "
            + "COHORT ROW UNNAMED"
    );

    public static bool IsStatus(string name) =>
        Status().IsMatch(Cells.Key(HeaderWords.WithoutRemark(name)));

    /// <summary>Whether a yes in it means unaffected.</summary>
    public static bool IsHealth(string name) => WordsOf(name).Is("HEALTHY", "STATUS");

    /// <summary>Whether it is a yes or no that pedigrees often record, and few studies map.</summary>
    public static bool IsBackground(string name) => WordsOf(name).Is("BACKGROUND", "STATUS");

    /// <summary>Whether it numbers people or groups of them, and measures nothing.</summary>
    public static bool IsLabel(string name) =>
        Vocabulary.Read(name) is var words
        && (words.Words is [_, .., "ID"] || words.Is("LABEL", "NO", "0"));

    public static bool IsCovariate(string name) =>
        WordsOf(name) is var words
        && (
            words.Is("AGE", "EXAM")
            || words.Is("BIRTH", "DATE", "EXAM")
            || words.Is("SEX", "NO")
            || IsLabel(name)
        );

    private static HeaderName WordsOf(string name) =>
        Vocabulary.Read(HeaderWords.WithoutRemark(name));

    [GeneratedRegex(
        "^(AFF|AFFECT.*|.*STATUS|DISEASE.*|CASE|CASECONTROL|DX|DIAGNOSIS|PHENO1?|PHENOTYPE)$"
    )]
    private static partial Regex Status();
}

namespace LinkageSig.Formats;

/// <summary>The columns of a table that say who someone is; -1 for one that it lacks.</summary>
internal sealed record PersonColumns(int Family, int Id, int Father, int Mother, int Sex, int Twin)
{
    private static readonly HeaderWords Vocabulary = new(
        "ID IDS IDENTIFIER NO NR NUM NUMBER CODE",
        "NAME LABEL",
        "FAMILY FAM",
        "PEDIGREE PED KINDRED",
        "PERSON PER PERS INDIVIDUAL INDIV IND EGO",
        "SUBJECT SUBJ PARTICIPANT PATIENT MEMBER ANIMAL",
        "SAMPLE",
        "FATHER FATHERS PATERNAL PAT DAD SIRE",
        "MOTHER MOTHERS MATERNAL MAT MOM MUM DAM",
        "FA PA",
        "MO MA",
        "SEX GENDER",
        "BIOLOGICAL REPORTED STUDY UNIQUE OF AT BIRTH",
        "MZ MONOZYGOTIC IDENTICAL",
        "TWIN TWINS",
        "ZYGOSITY",
        "IID",
        "FID",
        "PID",
        "MID"
    );

    // Words that may stand beside the one that says whose id a column holds. S is a possessive's.
    private static readonly string[] OfId = ["ID", "NAME", "BIOLOGICAL", "IID", "S"];
    private static readonly string[] OfParent = [.. OfId, "PERSON", "SUBJECT", "SAMPLE"];

    public int[] All => [Family, Id, Father, Mother, Sex, Twin];

    /// <summary>
    /// PID and FID each have two meanings, so they take whichever the other columns leave open.
    /// </summary>
    public static PersonColumns Of(string[] header, bool hasParents = true)
    {
        OpenColumns open = new(header);
        int id = open.Claim(
            name => name.Is("IID"),
            name => name.Is("ID"),
            name => name.Is("PERSON", OfId),
            name => name.Is("SUBJECT", OfId),
            name => name.Is("SAMPLE", OfId),
            name => name.Is("PID"),
            name => name.Is("ID", "BIOLOGICAL")
        );
        int mother = !hasParents
            ? -1
            : open.Claim(
                name => name.Is("MOTHER", OfParent),
                name => name.Is("MO", "ID"),
                name => name.Is("MID")
            );
        int father = open.Claim(
            name => name.Is("FATHER", OfParent),
            name => name.Is("FA", "ID"),
            name => mother >= 0 && name.Is("PID"),
            name => mother >= 0 && name.Is("FID")
        );
        (father, mother) = father < 0 || mother < 0 ? (-1, -1) : (father, mother);
        return new PersonColumns(
            ClaimFamily(open),
            id < 0 && father >= 0 ? open.Claim(name => name.Is("NAME")) : id,
            father,
            mother,
            open.Claim(name => name.Is("SEX"), name => name.Is("SEX", OfParent)),
            open.Claim(
                name => name.Has("TWIN") && name.Is("MZ", "TWIN", "ID"),
                name => name.Is("ZYGOSITY", "TWIN", "ID")
            )
        );
    }

    /// <summary>The family's column in a table that has no parents, or -1.</summary>
    public static int FamilyColumn(string[] header) => ClaimFamily(new OpenColumns(header));

    public static bool IsZygosity(string header) => Vocabulary.Read(header).Has("ZYGOSITY");

    private static int ClaimFamily(OpenColumns open) =>
        open.Claim(
            name => name.Has("ID") && name.Is("FAMILY", OfId),
            name => name.Is("FAMILY", OfId),
            name => name.Is("FID"),
            name => name.Is("PEDIGREE", [.. OfId, "FAMILY"])
        );

    /// <summary>The columns that have no meaning yet.</summary>
    private sealed class OpenColumns(string[] header)
    {
        private readonly HeaderName?[] names = Array.ConvertAll(header, Read);

        /// <summary>Takes the first column that passes the earliest test; -1 if none does.</summary>
        public int Claim(params Predicate<HeaderName>[] tests)
        {
            foreach (Predicate<HeaderName> test in tests)
            {
                int column = Array.FindIndex(names, name => name is not null && test(name));
                if (column >= 0)
                {
                    names[column] = null;
                    return column;
                }
            }

            return -1;
        }

        // A name with a digit is a marker's or a value. Passing over it keeps wide tables quick.
        private static HeaderName? Read(string header) =>
            HeaderWords.WithoutRemark(header) is { Length: > 1 } name
            && !name.AsSpan().ContainsAnyInRange('0', '9')
                ? Vocabulary.Read(name)
                : null;
    }
}

namespace LinkageSig.Pedigrees;

/// <summary>
/// Words what <see cref="IdentityCheck"/> finds: a problem for each person, and one warning for
/// each kind of trouble.
/// </summary>
internal sealed class IdentityFindings
{
    private const int MostNamed = 20;

    private static readonly Trouble Swaps = new(
        "SampleMixup",
        "Samples appear to be swapped",
        "Exchange their names in the genotype file"
    );
    private static readonly Trouble Duplicates = new(
        "SampleMixup",
        "One sample appears under two names",
        "Find whose it is"
    );
    private static readonly Trouble Strangers = new(
        "SampleMixup",
        "Samples do not fit their families",
        "Look for a mislabelled sample or an adoption"
    );
    private static readonly Trouble Twins = new(
        "Relationship",
        "Sibs are monozygotic twins, or one sample twice, which looks like linkage everywhere",
        "Mark twins in the pedigree's MZTwin or zygosity column"
    );
    private static readonly Trouble WrongParents = new(
        "Relationship",
        "The genotypes contradict the pedigree",
        "Correct their parents"
    );
    private static readonly Trouble Consanguinity = new(
        "Relationship",
        "People are more related than the pedigree says, as with undeclared consanguinity, "
            + "which can inflate LODs",
        "Add their common ancestors to the pedigree"
    );

    private readonly List<Finding> findings = [];

    /// <param name="otherwise">Another exchange that would do as well.</param>
    public void Swapped(Specimen one, Specimen other, (Specimen One, Specimen Other)? otherwise)
    {
        string rest = otherwise is var (a, b) ? $" (or else {a.Name} with {b.Name})" : "";
        findings.Add(new(Swaps, $"{one.Name} with {other.Name}{rest}", [one, other]));
    }

    public void Identical(Specimen copy, Specimen original, bool mayBeTwins) =>
        findings.Add(
            new(
                mayBeTwins ? Twins : Duplicates,
                $"{original.Name} and {copy.Name}",
                [copy, original]
            )
            {
                Excluded = [copy],
            }
        );

    public void Stranger(Specimen person, List<JudgedPair> pairs) =>
        findings.Add(new(Strangers, Describe(person, pairs), [person]));

    public void WrongRelatives(Specimen person, List<JudgedPair> pairs) =>
        findings.Add(new(WrongParents, Describe(person, pairs), [person]));

    /// <param name="pairs">Of one family, the furthest from the pedigree first.</param>
    public void Closer(JudgedPair[] pairs)
    {
        string Describe(JudgedPair pair) =>
            $"{pair.One.Name} and {pair.Other.Name} ({Kinships(pair)})";
        findings.Add(
            new(
                Consanguinity,
                Phrases.List(pairs.Select(Describe), 3),
                [pairs[0].One, pairs[0].Other]
            )
            {
                Excluded = [],
            }
        );
    }

    public void Inbred(Specimen person, double share) =>
        findings.Add(
            new(
                Consanguinity,
                $"the parents of {person.Name}, who is homozygous along "
                    + $"{100 * share:0}% of the map, not {100 * person.Inbreeding:0}%",
                [person]
            )
            {
                Excluded = [],
            }
        );

    public IEnumerable<Problem> Problems() =>
        from trouble in findings.GroupBy(finding => finding.Trouble)
        let summary = Sentence([.. trouble])
        from finding in trouble
        from person in finding.People
        select new Problem(Severity.Warning, trouble.Key.Kind, Sentence([finding]))
        {
            Family = person.Family,
            Person = person.Person.Id,
            Summary = summary,
        };

    private static string Kinships(JudgedPair pair) =>
        $"kinship {pair.Kinship:0.00}, not {pair.Relation.Kinship:0.00}";

    private static string Describe(Specimen person, List<JudgedPair> pairs)
    {
        string Clause(
            string predicate,
            Func<JudgedPair, bool> applies,
            Func<JudgedPair, string> note
        )
        {
            string[] others =
            [
                .. pairs.Where(applies).Select(pair => pair.Besides(person).Person.Id + note(pair)),
            ];
            return others.Length == 0 ? "" : $"{predicate} {Phrases.List(others, 3)}";
        }

        string[] clauses =
        [
            Clause("is not the child of", pair => pair.Besides(person).IsParentOf(person), _ => ""),
            Clause("is not a parent of", pair => person.IsParentOf(pair.Besides(person)), _ => ""),
            Clause(
                "is too distant from",
                pair => !pair.Relation.IsParentAndChild,
                pair => $" ({Kinships(pair)})"
            ),
        ];
        return $"{person.Name} {string.Join(", and ", clauses.Where(clause => clause.Length > 0))}";
    }

    private static string Sentence(Finding[] some)
    {
        Finding[] named = [.. some.Take(MostNamed)];
        string more =
            some.Length > MostNamed
                ? $"; and {some.Length - MostNamed} more, which Test-LinkageStudy lists"
                : "";
        string[] excluded =
        [
            .. named
                .SelectMany(finding => finding.Excluded)
                .Select(person => Quoted(person.Name))
                .Distinct(),
        ];
        string exclusion =
            excluded.Length == 0 ? "" : $", or give -ExcludeSample {string.Join(", ", excluded)}";
        (_, string what, string remedy) = some[0].Trouble;
        string who = string.Join("; ", named.Select(finding => finding.Text));
        return $"{what}: {who}{more}. Get-Relatedness shows the evidence. {remedy}{exclusion}.";
    }

    /// <summary>So that it can be pasted at the prompt.</summary>
    private static string Quoted(string name) =>
        name.All(c => char.IsLetterOrDigit(c) || "_/-.".Contains(c))
            ? name
            : $"'{name.Replace("'", "''")}'";

    private sealed record Trouble(string Kind, string What, string Remedy);

    private sealed record Finding(Trouble Trouble, string Text, Specimen[] People)
    {
        /// <summary>Those without whose genotypes the trouble is gone.</summary>
        public Specimen[] Excluded { get; init; } = People;
    }
}

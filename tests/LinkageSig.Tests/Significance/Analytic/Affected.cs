using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Tests.Significance.Analytic;

/// <summary>
/// A pedigree with its affected members, and the analytic results for sets of them.
/// </summary>
internal sealed record Affected(Pedigree Pedigree, params int[] People)
{
    /// <summary>Ängquist and Hössjer's pedigrees 1 to 5.</summary>
    public static Affected Paper(int number) =>
        number switch
        {
            1 => Sibs(2),
            2 => new(Shapes.Of((0, 0), (0, 0), (0, 0), (1, 2), (4, 3)), 1, 4),
            3 => new(Shapes.Of((0, 0), (0, 0), (0, 0), (1, 2), (1, 2), (4, 3)), 4, 5),
            4 => new(Shapes.Cousins(1, 1), 6, 7),
            _ => Sibs(5),
        };

    public static Affected Sibs(int count) =>
        new(Shapes.Sibs(count), [.. Enumerable.Range(2, count)]);

    /// <summary>One father's children, each by another mother.</summary>
    public static Affected HalfSibs(int count) =>
        new(
            Shapes.Of([
                .. Enumerable.Repeat((0, 0), count + 1),
                .. Enumerable.Range(2, count).Select(mother => (1, mother)),
            ]),
            [.. Enumerable.Range(count + 1, count)]
        );

    public static Affected Cousins(int left, int right) =>
        new(Shapes.Cousins(left, right), [.. Enumerable.Range(6, left + right)]);

    /// <summary>With loops, twins and affected founders.</summary>
    public static Affected Random(RandomStream random, int children)
    {
        Pedigree pedigree = Shapes.Random(random, children);
        return new(
            pedigree,
            [
                .. Enumerable
                    .Range(0, pedigree.Count)
                    .Where(person => random.Next(4) < (pedigree[person].IsFounder ? 1 : 3)),
            ]
        );
    }

    /// <summary>The families are F0, F1 and so on.</summary>
    public static Study StudyOf(params IEnumerable<Affected> families) =>
        new(
            [.. families.Select((family, i) => family.AsFamily($"F{i}"))],
            [],
            [new Trait("disease", TraitKind.Affection)]
        );

    public Study Times(int count) => StudyOf(Enumerable.Repeat(this, count));

    public ScoreLaw Law(LawOptions? options = null, Work? work = null) =>
        NplFamilies.Laws([AsFamily("F0")], 0, options ?? new(), work ?? Work.Default)[0];

    private Family AsFamily(string id) =>
        new(
            id,
            Pedigree,
            [
                [
                    .. Enumerable
                        .Range(0, Pedigree.Count)
                        .Select(person => People.Contains(person) ? Trait.Affected : 1),
                ],
            ],
            Genotypes.None
        );
}

internal static class AnalyticResults
{
    public static NplFamilies Families(
        this Study study,
        LawOptions? options = null,
        Dictionary<string, double>? weights = null
    ) =>
        NplFamilies.Of(
            study,
            0,
            null,
            new() { FamilyWeights = weights ?? [] },
            options ?? new(),
            Work.Default
        );

    public static GenomewideNull Null(
        this AnalyticOptions options,
        NullMethod method,
        Study? study = null,
        int? replicates = null,
        Work? work = null
    ) =>
        AnalyticNulls.Build(
            new NullRequest
            {
                Method = method,
                Analytic = options,
                Study = study,
                Replicates = replicates,
                Seed = 1,
            },
            work ?? Work.Default
        );

    public static double Level(this GenomewideNull distribution, double alpha) =>
        distribution.Threshold(alpha, Work.Default).Value;

    public static double AtZ(this GenomewideNull distribution, double z) =>
        distribution.PValue(z * z, Work.Default).Value;

    public static double Extra(this GenomewideNull distribution, string name) =>
        distribution.Extras.Single(extra => extra.Name == name).Value;
}

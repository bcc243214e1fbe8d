using System.Globalization;
using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>A named kind of family. Its founding couple comes first.</summary>
/// <param name="FirstSeen">Those who come earlier have no genotypes and no phenotypes.</param>
internal sealed record NamedShape(Pedigree Pedigree, int FirstSeen = 0);

/// <summary>Builds the pedigrees that -Shape names.</summary>
internal sealed partial class FamilyShapes
{
    private const int FewestKindredBits = 30;

    // About what a couple of the last generation costs, with four children and their ancestors.
    private const int BitsPerSibship = 11;

    // How many children of each couple marry and have children of their own.
    private const double Growth = 2.5;

    private readonly List<Person> people = [];
    private readonly Couple founders;

    private FamilyShapes() => founders = new Couple(Add(Sex.Male), Add(Sex.Female));

    public static NamedShape Parse(string shape)
    {
        Match match = ShapeName().Match(shape.Trim());
        int[] sizes =
        [
            .. match
                .Groups["size"]
                .Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture)),
        ];
        FamilyShapes builder = new();
        return (match.Groups["name"].Value.ToLowerInvariant(), sizes) switch
        {
            ("sibs", [< 100]) => builder.Sibs(sizes[0]),
            ("brothers", [< 100]) => builder.SameSex(sizes[0], Sex.Male),
            ("sisters", [< 100]) => builder.SameSex(sizes[0], Sex.Female),
            ("halfsibs", [< 100, < 100]) => builder.HalfSibs(sizes[0], sizes[1]),
            ("cousins", [< 100, < 100]) => builder.Cousins(sizes[0], sizes[1]),
            ("inbred", [< 100]) => builder.Inbred(sizes[0]),
            ("kindred", [>= FewestKindredBits]) => builder.Kindred(sizes[0], hasLoops: false),
            ("isolate", [>= FewestKindredBits]) => builder.Kindred(sizes[0], hasLoops: true),
            _ => throw new LinkageException(
                "InvalidDesign",
                $"'{shape}' is not a family shape. Give Sibs, Brothers, Sisters or Inbred with a "
                    + "size, HalfSibs or Cousins with two, or Kindred or Isolate with "
                    + $"{FewestKindredBits} to 999 bits: "
                    + "Sibs4, Inbred5, HalfSibs2+1, Cousins2+2, Kindred60, Isolate200."
            ),
        };
    }

    [GeneratedRegex(@"^(?<name>[A-Za-z]+)(?<size>[1-9][0-9]{0,2})(\+(?<size>[1-9][0-9]{0,2}))?$")]
    private static partial Regex ShapeName();

    private static Sex Alternating(int number) => number % 2 == 0 ? Sex.Male : Sex.Female;

    private NamedShape Sibs(int count)
    {
        AddChildren(founders, count);
        return Finish();
    }

    private NamedShape SameSex(int count, Sex sex)
    {
        for (int child = 0; child < count; child++)
        {
            Add(sex, founders);
        }

        return Finish();
    }

    private NamedShape HalfSibs(int first, int second)
    {
        Couple remarried = founders with { Mother = Add(Sex.Female) };
        AddChildren(founders, first);
        AddChildren(remarried, second);
        return Finish();
    }

    private NamedShape Cousins(int first, int second)
    {
        (Couple son, Couple daughter) = AddMarriedSonAndDaughter();
        AddChildren(son, first);
        AddChildren(daughter, second);
        return Finish();
    }

    private NamedShape Inbred(int count)
    {
        (Couple son, Couple daughter) = AddMarriedSonAndDaughter();
        Couple cousins = new(Add(Sex.Male, son), Add(Sex.Female, daughter));
        AddChildren(cousins, count);
        return Finish(firstSeen: cousins.Father);
    }

    /// <summary>The descendants of one couple, whose last two generations are seen.</summary>
    private NamedShape Kindred(int bits, bool hasLoops)
    {
        Stack<int> widths = new();
        int last = Math.Max(3, bits / BitsPerSibship);
        for (int width = last; width > 1; width = (int)Math.Ceiling(width / Growth))
        {
            widths.Push(width);
        }

        Couple[] couples = [founders];
        int firstSeen = 0;
        foreach (int width in widths)
        {
            firstSeen = people.Count;
            couples = AddGeneration(couples, width, hasLoops);
        }

        for (int child = 0, has = new Pedigree(people).Bits; has < bits; child++)
        {
            (int round, int couple) = Math.DivRem(child, couples.Length);
            Add(Alternating(round + couple), couples[couple]);
            has = round == 0 ? new Pedigree(people).Bits : has + 2;
        }

        return Finish(firstSeen);
    }

    /// <summary>With loops, every other couple are relatives from two different sibships.</summary>
    private Couple[] AddGeneration(Couple[] parents, int width, bool hasLoops)
    {
        var couples = new Couple[width];
        for (int i = 0; i < width; i++)
        {
            int child = Add(Alternating(i), parents[i % parents.Length]);
            bool marriesRelative = hasLoops && parents.Length > 1 && i % 2 == 0;
            Couple? inLaws = marriesRelative ? parents[(i + 1) % parents.Length] : null;
            int spouse = Add(Alternating(i + 1), inLaws);
            couples[i] = i % 2 == 0 ? new Couple(child, spouse) : new Couple(spouse, child);
        }

        return couples;
    }

    private (Couple Son, Couple Daughter) AddMarriedSonAndDaughter()
    {
        int son = Add(Sex.Male, founders);
        int daughter = Add(Sex.Female, founders);
        return (new Couple(son, Add(Sex.Female)), new Couple(Add(Sex.Male), daughter));
    }

    private void AddChildren(Couple parents, int count)
    {
        for (int child = 0; child < count; child++)
        {
            Add(Alternating(child), parents);
        }
    }

    private int Add(Sex sex, Couple? parents = null)
    {
        string id = (people.Count + 1).ToString(CultureInfo.InvariantCulture);
        (int father, int mother) = parents ?? new Couple(Person.Nobody, Person.Nobody);
        people.Add(new Person(id, father, mother, sex));
        return people.Count - 1;
    }

    private NamedShape Finish(int firstSeen = 0) => new(new Pedigree(people), firstSeen);

    private readonly record struct Couple(int Father, int Mother);
}

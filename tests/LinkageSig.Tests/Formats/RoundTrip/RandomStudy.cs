using System.Globalization;
using CsCheck;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <param name="Father">Null for a founder.</param>
/// <param name="Genotypes">By marker: two indexes into its alleles, or null.</param>
internal sealed record RandomPerson(
    string Family,
    string Id,
    string? Father,
    string? Mother,
    Sex Sex,
    bool? IsAffected,
    double? Height,
    int[]?[] Genotypes
);

internal sealed record RandomMarker(string Name, int Chromosome, double Position, string[] Alleles)
{
    public long BasePair => (long)(Position * 900_000);
}

/// <summary>A small valid study as plain values, which owe nothing to the readers.</summary>
internal sealed record RandomStudy(RandomPerson[] People, RandomMarker[] Markers)
{
    private static readonly string[][] Snps =
    [
        ["A", "G"],
        ["C", "T"],
        ["1", "2"],
    ];
    private static readonly string[][] Repeats =
    [
        ["1", "2", "3", "4"],
        ["1", "2", "3"],
    ];

    /// <param name="hasSnps">Whether the markers have two alleles, or are numbered from 1.</param>
    public static Gen<RandomStudy> Generator(bool hasSnps) =>
        from markers in MarkersOf(hasSnps ? Snps : Repeats)
        from idStyle in Gen.OneOf("{0}{1}", "{0}0{1}", "P{0}-{1}", "00{0}_{1}")
        from sizes in Gen.Int[1, 5].Array[1, 3]
        from seed in Gen.Int
        let random = new Random(seed)
        select new RandomStudy(
            [.. sizes.SelectMany((size, i) => FamilyOf(i + 1, size, idStyle, markers, random))],
            markers
        );

    /// <summary>The same text for an imported study and for the one that was written.</summary>
    public static string Describe(Study study, bool hasHeight)
    {
        string Line(Family family, int index)
        {
            Person person = family.Pedigree[index];
            string IdOf(int parent) => parent < 0 ? "" : family.Pedigree[parent].Id;
            IEnumerable<string> genotypes = study.Markers.Select(
                (marker, i) =>
                    string.Join(
                        '/',
                        family
                            .AllelesOf(index, i)
                            .Where(allele => allele > 0)
                            .Select(allele => marker.Alleles[allele - 1])
                            .Order()
                    )
            );
            double height = hasHeight ? family.Values[1][index] : double.NaN;
            return Join([
                family.Id,
                person.Id,
                IdOf(person.Father),
                IdOf(person.Mother),
                person.Sex,
                family.Values[0][index],
                height,
                .. genotypes,
            ]);
        }

        return Text(
            study.Markers.Select(marker =>
                Join([marker.Name, marker.Chromosome, Math.Round(marker.Position, 3)])
            ),
            study.Families.SelectMany(family =>
                Enumerable.Range(0, family.Pedigree.Count).Select(index => Line(family, index))
            )
        );
    }

    public string Describe(bool hasHeight)
    {
        string Line(RandomPerson person)
        {
            IEnumerable<string> genotypes = Markers.Zip(person.Genotypes, (marker, pair) =>
                string.Join('/', (pair ?? []).Select(allele => marker.Alleles[allele]).Order())
            );
            double status = person.IsAffected is { } isAffected ? (isAffected ? 2 : 1) : double.NaN;
            double height = (hasHeight ? person.Height : null) ?? double.NaN;
            return Join([
                person.Family,
                person.Id,
                person.Father,
                person.Mother,
                person.Sex,
                status,
                height,
                .. genotypes,
            ]);
        }

        return Text(
            Markers.Select(marker => Join([marker.Name, marker.Chromosome, marker.Position])),
            People.Select(Line)
        );
    }

    private static string Join(object?[] values) =>
        string.Join(
            ' ',
            values.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture))
        );

    private static string Text(IEnumerable<string> markers, IEnumerable<string> people) =>
        string.Join('\n', markers.Concat(people.Order(StringComparer.Ordinal)));

    /// <summary>Each chromosome starts at 0, as it must in a LINKAGE file.</summary>
    private static Gen<RandomMarker[]> MarkersOf(string[][] alleles) =>
        Gen.Select(Gen.Int[20, 99], Gen.OneOf(alleles))
            .Array[2, 4]
            .Array[1, 2]
            .Select(chromosomes =>
                chromosomes
                    .SelectMany(
                        (gaps, c) =>
                            gaps.Select(
                                (gap, i) =>
                                    new RandomMarker(
                                        $"D{c + 1}S{i}",
                                        c + 1,
                                        gaps.Take(i).Sum(before => before.Item1) / 4.0,
                                        gap.Item2
                                    )
                            )
                    )
                    .ToArray()
            );

    /// <summary>Each child has a relative for one parent, and a relative or newcomer for the other.</summary>
    private static List<RandomPerson> FamilyOf(
        int family,
        int children,
        string idStyle,
        RandomMarker[] markers,
        Random random
    )
    {
        List<RandomPerson> people = [];
        RandomPerson Add(Sex sex, RandomPerson? father, RandomPerson? mother)
        {
            int Allele(RandomPerson? parent, int marker) =>
                parent?.Genotypes[marker]![random.Next(2)]
                ?? random.Next(markers[marker].Alleles.Length);
            bool isFirst = people.Count == 0;
            people.Add(
                new RandomPerson(
                    $"{family}",
                    string.Format(CultureInfo.InvariantCulture, idStyle, family, people.Count + 1),
                    father?.Id,
                    mother?.Id,
                    sex,
                    isFirst ? true
                        : random.Next(4) == 0 ? null
                        : random.Next(2) == 0,
                    isFirst || random.Next(4) > 0 ? 150 + (2 * random.Next(80) + 1) / 4.0 : null,
                    [.. markers.Select((_, i) => new[] { Allele(father, i), Allele(mother, i) })]
                )
            );
            return people[^1];
        }

        Add(Sex.Male, null, null);
        for (int child = 0; child < children; child++)
        {
            RandomPerson one = people[random.Next(people.Count)];
            List<RandomPerson> mates = people.FindAll(person => person.Sex != one.Sex);
            RandomPerson other =
                mates.Count > 0 && random.Next(3) > 0
                    ? mates[random.Next(mates.Count)]
                    : Add(one.Sex == Sex.Male ? Sex.Female : Sex.Male, null, null);
            (RandomPerson father, RandomPerson mother) =
                one.Sex == Sex.Male ? (one, other) : (other, one);
            Add(random.Next(2) == 0 ? Sex.Male : Sex.Female, father, mother);
        }

        return people.ConvertAll(person =>
            person with
            {
                Genotypes = [.. person.Genotypes.Select(pair => random.Next(8) == 0 ? null : pair)],
            }
        );
    }
}

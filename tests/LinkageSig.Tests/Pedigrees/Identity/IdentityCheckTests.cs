using LinkageSig.Pedigrees;
using LinkageSig.Simulation;
using MathNet.Numerics.Statistics;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests;

public class IdentityCheckTests
{
    [Theory]
    [InlineData("Sibs2", 20, 1)]
    [InlineData("Cousins2+2", 3, 0)]
    [InlineData("Inbred5", 3, 0)]
    [InlineData("Isolate100", 1, 0)]
    public void A_clean_study_with_errors_and_disequilibrium_gets_no_warning(
        string shape,
        int count,
        double absentParents
    )
    {
        foreach (int seed in Enumerable.Range(1, 2))
        {
            Assert.Empty(IdentityCheck.Run(Genome(shape, count, absentParents, seed), OneThread));
        }
    }

    [Fact]
    public void Estimates_agree_with_the_pedigree()
    {
        Relatedness found = new(Genome("Cousins1+1", 12), OneThread);
        foreach (
            var alike in found.WithinFamilies.GroupBy(pair => (pair.One.Index, pair.Other.Index))
        )
        {
            // Errors make relatives look a little more distant.
            double[] kinships = [.. alike.Select(pair => pair.Kinship)];
            double standardError = Math.Sqrt(kinships.Variance() / kinships.Length);
            Assert.Equal(
                alike.First().Relation.Kinship,
                kinships.Average(),
                0.01 + 4 * standardError
            );
        }

        Assert.Empty(found.AcrossFamilies(onlyIdentical: false));
    }

    [Theory]
    [InlineData(0, 2, 0, 7)]
    [InlineData(0, 6, 0, 9)]
    [InlineData(0, 7, 1, 3)]
    public void Swapped_people_are_named(int family, int person, int otherFamily, int other)
    {
        Study clean = Genome("Cousins2+2", 2);
        ((int, int) one, (int, int) two) = ((family, person), (otherFamily, other));
        Problem[] found = Check(WithSamples(clean, new() { [one] = two, [two] = one }));
        Assert.Equivalent(
            new[] { NameOf(clean, one), NameOf(clean, two) },
            found.Select(NameOf),
            strict: true
        );
        Assert.StartsWith(
            "Samples appear to be swapped",
            Assert.Single(found.Select(problem => problem.Summary).Distinct())
        );
    }

    [Fact]
    public void One_sample_under_two_names_is_found_across_families()
    {
        Study clean = Genome("Sibs3", 2);
        Problem[] found = Check(WithSamples(clean, new() { [(1, 3)] = (0, 2) }));
        Assert.Equal([NameOf(clean, (0, 2)), NameOf(clean, (1, 3))], found.Select(NameOf).Order());
        Assert.EndsWith($"-ExcludeSample {NameOf(clean, (1, 3))}.", found[0].Summary);
    }

    [Fact]
    public void Identical_sibs_are_named_unless_they_are_declared_twins()
    {
        Study twins = WithSamples(Genome("Brothers2", 1), new() { [(0, 3)] = (0, 2) });
        Assert.All(Check(twins), problem => Assert.Contains("monozygotic twins", problem.Message));
        Assert.Equal(2, Check(twins).Length);

        Person[] people = [.. twins.Families[0].Pedigree.People];
        people[3] = people[3] with { Twin = 2 };
        Assert.Empty(Check(WithPedigree(twins, people, [0, 1, 2, 3])));
    }

    [Fact]
    public void A_half_sib_with_the_wrong_parent_is_named()
    {
        Study clean = Genome("HalfSibs2+1", 1);
        Person[] people = [.. clean.Families[0].Pedigree.People];
        int mother = people.First(person => !person.IsFounder).Mother;
        people[^1] = people[^1] with { Mother = mother };
        Problem[] found = Check(
            WithPedigree(clean, people, [.. Enumerable.Range(0, people.Length)])
        );
        Assert.Contains(found, problem =>
            problem.Person == people[^1].Id
            && problem.Message.Contains($"is not the child of {people[mother].Id}")
        );
        Assert.All(found, problem => Assert.Equal("Relationship", problem.Kind));
    }

    [Fact]
    public void Undeclared_consanguinity_shows_in_the_children_alone()
    {
        Study clean = Genome("Inbred5", 1);
        Person[] people =
        [
            new("dad", Person.Nobody, Person.Nobody, Sex.Male),
            new("mum", Person.Nobody, Person.Nobody, Sex.Female),
            .. Enumerable.Range(1, 5).Select(i => new Person($"c{i}", 0, 1, Sex.Male)),
        ];
        Problem[] found = Check(WithPedigree(clean, people, [0, 1, 8, 9, 10, 11, 12]));
        Assert.InRange(found.Length, 3, 5);
        Assert.Contains(
            "undeclared consanguinity",
            Assert.Single(found.Select(problem => problem.Summary).Distinct())
        );
    }

    private static Study Genome(string shape, int count, double absentParents = 0, int seed = 1)
    {
        StudyDesign design = SnpArrays.Of(
            shape,
            count,
            0.5,
            [.. HumanChromosomes.Autosomes],
            absentParents
        );
        return (design with { ErrorRate = 0.01, MissingRate = 0.02, Disequilibrium = 0.2 }).Draw(
            seed
        );
    }

    private static Problem[] Check(Study study) => [.. IdentityCheck.Run(study, OneThread)];

    private static string NameOf(Problem problem) => $"{problem.Family}/{problem.Person}";

    private static string NameOf(Study study, (int Family, int Person) who) =>
        $"{study.Families[who.Family].Id}/{study.Families[who.Family].Pedigree[who.Person].Id}";

    /// <param name="sources">Whose sample is under each name.</param>
    private static Study WithSamples(
        Study study,
        Dictionary<(int, int), (int Family, int Person)> sources
    ) =>
        study.Retyped(
            (family, marker, person) =>
            {
                (family, person) = sources.GetValueOrDefault((family, person), (family, person));
                return study.CodeOf(family, marker, person);
            }
        );

    private static Study WithPedigree(Study study, Person[] people, int[] samples) =>
        study with
        {
            Families =
            [
                new Family(
                    "F",
                    new Pedigree(people),
                    [],
                    study.Families[0].Genotypes.OfPeople(samples)
                ),
            ],
        };
}

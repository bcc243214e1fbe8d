using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;
using LinkageSig.Tests;

namespace LinkageSig.Validation;

/// <summary>How many of the true crossovers Get-LinkageHaplotype finds, and how many it invents.</summary>
internal static class Crossovers
{
    private const double Length = 100;

    private static readonly (string Shape, int Untyped, ChromosomeKind Kind, int Count)[] Designs =
    [
        ("Sibs2", 2, ChromosomeKind.Autosome, 60),
        ("Inbred5", 0, ChromosomeKind.Autosome, 20),
        ("Cousins5+4", 4, ChromosomeKind.X, 20),
        ("Cousins5+4", 4, ChromosomeKind.Autosome, 12),
        ("Kindred60", 0, ChromosomeKind.Autosome, 6),
    ];

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            "**Shares of the crossovers** (standard error).",
            "Family",
            "True",
            "Found",
            "Reported",
            "False",
            "Between the named markers",
            "Median error, cM"
        );
        foreach ((string shape, int untyped, ChromosomeKind kind, int count) in Designs)
        {
            string name = kind == ChromosomeKind.X ? $"{shape}, on X" : shape;
            Tally[] tallies = run.Each(name, run.Scaled(count), (study, work) =>
                Count(
                    KnownDescent.Draw(
                        shape,
                        untyped,
                        Length,
                        kind,
                        new RandomStream(run.SeedOf(name), study)
                    ),
                    work
                )
            );
            bool[] areFound = [.. tallies.SelectMany(tally => tally.AreFound)];
            (Crossover Own, Crossover? True)[] reported =
            [
                .. tallies.SelectMany(tally => tally.Reported),
            ];
            (Crossover Own, double Truth)[] right =
            [
                .. reported
                    .Where(one => one.True is not null)
                    .Select(one => (one.Own, one.True!.Position)),
            ];
            double[] errors =
            [
                .. right.Select(one => Math.Abs(one.Own.Position - one.Truth)).Order(),
            ];
            table.Add(
                name,
                $"{areFound.Length}",
                Table.Rate(Run.Share(areFound, isFound => isFound)),
                $"{reported.Length}",
                Table.Rate(Run.Share(reported, one => one.True is null)),
                Table.Rate(
                    Run.Share(right, one =>
                        one.Own.Before.Position < one.Truth && one.Truth < one.Own.After.Position
                    )
                ),
                $"{errors[errors.Length / 2]:0.00}"
            );
        }

        yield return table;
    }

    private static Tally Count(KnownDescent known, Work work)
    {
        FamilyHaplotypes found = known.Find(work);
        Crossover[] reported = found.Path.Crossovers;
        Crossover? TrueOne(int crossover) =>
            known
                .Truth.Crossovers.Where(truth => KnownDescent.Matches(found, crossover, truth))
                .MinBy(truth => Math.Abs(truth.Position - reported[crossover].Position));

        bool IsFound(Crossover truth) =>
            Enumerable
                .Range(0, reported.Length)
                .Any(one => KnownDescent.Matches(found, one, truth));

        return new Tally(
            Array.ConvertAll(known.Revealed(), IsFound),
            [.. reported.Select((own, crossover) => (own, TrueOne(crossover)))]
        );
    }

    private sealed record Tally(bool[] AreFound, (Crossover Own, Crossover? True)[] Reported);
}

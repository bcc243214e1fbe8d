using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Pedigrees;

public sealed class XLinkedMatingTests
{
    private const int Alleles = 3;

    [Fact]
    public void The_check_on_X_agrees_with_an_exhaustive_search()
    {
        int impossible = 0;
        for (int round = 0; round < 3000; round++)
        {
            RandomStream random = new(5, round);
            Pedigree pedigree = Shapes.Random(random, 2 + random.Next(4));
            var alleles = new ushort[2 * pedigree.Count];
            for (int person = 0; person < pedigree.Count; person++)
            {
                if (random.Next(5) < 3)
                {
                    alleles[2 * person] = (ushort)(1 + random.Next(Alleles));
                    alleles[2 * person + 1] =
                        pedigree[person].Sex == Sex.Male
                            ? alleles[2 * person]
                            : (ushort)(1 + random.Next(Alleles));
                }
            }

            bool possible = CanComplete(pedigree, alleles, new int[pedigree.Count][], 0);
            int conflict = new MendelianCheck(pedigree, ChromosomeKind.X).FindConflict(alleles);

            Assert.True(possible == (conflict == Person.Nobody), $"Round {round}");
            impossible += possible ? 0 : 1;
        }

        Assert.InRange(impossible, 500, 2500);
    }

    /// <param name="genes">[person]: one allele for a male, and two for a female.</param>
    private static bool CanComplete(Pedigree pedigree, ushort[] typed, int[][] genes, int next)
    {
        if (next == pedigree.Count)
        {
            return true;
        }

        Person person = pedigree[next];
        int[] From(int parent) => person.IsFounder ? [1, 2, Alleles] : genes[parent];
        IEnumerable<int[]> born =
            person.Sex == Sex.Male
                ? From(person.Mother).Select(allele => new[] { allele })
                : From(person.Father)
                    .SelectMany(_ => From(person.Mother), (a, b) => new[] { a, b });
        int[] seen = [.. new int[] { typed[2 * next], typed[2 * next + 1] }.Order()];
        return (person.IsLaterTwin ? [genes[person.Twin]] : born).Any(own =>
        {
            genes[next] = own;
            bool fits = seen[0] == 0 || (own.Min() == seen[0] && own.Max() == seen[1]);
            return fits && CanComplete(pedigree, typed, genes, next + 1);
        });
    }
}

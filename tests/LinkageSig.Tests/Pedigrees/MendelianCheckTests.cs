using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Pedigrees;

public sealed class MendelianCheckTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_agrees_with_an_exhaustive_search(bool loops)
    {
        int impossible = 0;
        for (int round = 0; round < 3000; round++)
        {
            RandomStream random = new(3, round);
            Pedigree pedigree =
                round % 3 == 0
                    ? Shapes.Sibs(1 + random.Next(5))
                    : Shapes.Random(random, 2 + random.Next(3), loops);
            ushort[] alleles = Drop(pedigree, random, 3 + random.Next(2), untyped: 0.4);
            int victim = random.Next(pedigree.Count);
            (alleles[2 * victim], alleles[2 * victim + 1]) = (
                (ushort)(1 + random.Next(4)),
                (ushort)(1 + random.Next(4))
            );

            bool possible = CanComplete(pedigree, alleles, new (int, int)[pedigree.Count], 0);
            bool passed = new MendelianCheck(pedigree).FindConflict(alleles) == Person.Nobody;

            Assert.True(passed == possible, $"Round {round}");
            impossible += possible ? 0 : 1;
        }

        Assert.InRange(impossible, 300, 2700);
    }

    [Fact]
    public void The_vector_screen_clears_only_what_the_full_check_passes()
    {
        const int Width = 16;
        int cleared = 0;
        int conflicts = 0;
        for (int round = 0; round < 600; round++)
        {
            RandomStream random = new(4, round);
            Pedigree pedigree =
                round % 2 == 0
                    ? Shapes.Sibs(1 + random.Next(5))
                    : Shapes.Random(random, 2 + random.Next(3));
            ushort[][] markers =
            [
                .. Enumerable
                    .Range(0, Width)
                    .Select(_ => Drop(pedigree, random, 2 + random.Next(4), untyped: 0.3)),
            ];
            Array.ForEach(markers, alleles =>
                alleles[random.Next(alleles.Length)] = (ushort)random.Next(4)
            );
            uint[] block =
            [
                .. Enumerable
                    .Range(0, pedigree.Count)
                    .SelectMany(person =>
                        markers.Select(alleles =>
                            alleles[2 * person] | (uint)alleles[2 * person + 1] << 16
                        )
                    ),
            ];
            var doubtful = new uint[Width];
            MendelianCheck check = new(pedigree);

            check.Screen(block, Width, doubtful);

            foreach ((ushort[] alleles, uint doubt) in markers.Zip(doubtful))
            {
                bool isSound =
                    alleles.Chunk(2).All(genotype => (genotype[0] == 0) == (genotype[1] == 0))
                    && check.FindConflict(alleles) == Person.Nobody;
                Assert.True(isSound || doubt != 0, $"Round {round}");
                cleared += doubt == 0 ? 1 : 0;
                conflicts += isSound ? 0 : 1;
            }
        }

        Assert.True(cleared > 1000 && conflicts > 1000);
    }

    [Fact]
    public void An_error_that_only_a_loop_reveals_is_found()
    {
        // Three untyped founders mate in a ring. The children force each two of them to carry
        // different ones of alleles 2 and 3.
        Pedigree pedigree = Shapes.Of(
            (0, 0),
            (0, 0),
            (0, 0),
            (1, 2),
            (1, 2),
            (2, 3),
            (2, 3),
            (3, 1),
            (3, 1)
        );
        MendelianCheck check = new(pedigree);

        Assert.NotEqual(
            Person.Nobody,
            check.FindConflict([0, 0, 0, 0, 0, 0, 1, 1, 2, 3, 1, 1, 2, 3, 1, 1, 2, 3])
        );
        Assert.Equal(
            Person.Nobody,
            check.FindConflict([0, 0, 0, 0, 0, 0, 1, 1, 2, 3, 1, 1, 2, 3, 1, 1, 2, 2])
        );
    }

    [Fact]
    public void Inherited_genotypes_pass_in_large_pedigrees_with_untyped_people()
    {
        for (int round = 0; round < 30; round++)
        {
            RandomStream random = new(5, round);
            Pedigree pedigree = Shapes.Random(random, 100);

            Assert.Equal(
                Person.Nobody,
                new MendelianCheck(pedigree).FindConflict(
                    Drop(pedigree, random, round == 0 ? 500 : 15, untyped: 0.5)
                )
            );
        }
    }

    [Fact]
    public void An_error_across_an_untyped_generation_is_found()
    {
        Pedigree pedigree = Shapes.Of((0, 0), (0, 0), (1, 2), (0, 0), (3, 4));

        Assert.NotEqual(
            Person.Nobody,
            new MendelianCheck(pedigree).FindConflict([1, 1, 2, 2, 0, 0, 0, 0, 3, 3])
        );
    }

    private static ushort[] Drop(
        Pedigree pedigree,
        RandomStream random,
        int alleleCount,
        double untyped
    )
    {
        var alleles = new ushort[2 * pedigree.Count];
        for (int i = 0; i < alleles.Length; i++)
        {
            Person person = pedigree[i / 2];
            alleles[i] =
                person.IsLaterTwin ? alleles[2 * person.Twin + i % 2]
                : person.IsFounder ? (ushort)(1 + random.Next(alleleCount))
                : alleles[2 * (i % 2 == 0 ? person.Father : person.Mother) + random.Next(2)];
        }

        return
        [
            .. alleles
                .Chunk(2)
                .SelectMany(genotype =>
                    random.Next(100) < 100 * untyped ? [0, 0] : genotype.Order().ToArray()
                ),
        ];
    }

    private static bool CanComplete(
        Pedigree pedigree,
        ushort[] typed,
        (int, int)[] chosen,
        int index
    )
    {
        if (index == pedigree.Count)
        {
            return true;
        }

        Person person = pedigree[index];
        int[] Gametes(int parent) =>
            parent < 0 ? [1, 2, 3, 4] : [chosen[parent].Item1, chosen[parent].Item2];
        IEnumerable<(int, int)> options = person.IsLaterTwin
            ? [chosen[person.Twin]]
            : Gametes(person.Father)
                .SelectMany(a =>
                    Gametes(person.Mother).Select(b => (Math.Min(a, b), Math.Max(a, b)))
                )
                .Distinct();
        (int, int) seen = (
            Math.Min(typed[2 * index], typed[2 * index + 1]),
            Math.Max(typed[2 * index], typed[2 * index + 1])
        );
        return options
            .Where(option => seen == (0, 0) || option == seen)
            .Any(option =>
            {
                chosen[index] = option;
                return CanComplete(pedigree, typed, chosen, index + 1);
            });
    }
}

using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;

namespace LinkageSig.Tests.Inheritance.Exact.Emission;

public class PatternKeyTests
{
    [Fact]
    public unsafe void AllelesAreNumberedInOrderOfAppearance()
    {
        RandomStream random = new(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            int people = 1 + random.Next(PatternKey.MaxPeople),
                kinds = 1 + random.Next(12);
            ushort[] alleles =
            [
                .. Enumerable
                    .Range(0, 8)
                    .SelectMany(person =>
                        person >= people || random.Next(4) == 0
                            ? [0, 0]
                            : new[] { Allele(), Allele() }
                    ),
            ];
            List<ushort> seen = [.. alleles.Prepend((ushort)0).Distinct()];
            var labels = new int[2 * people];
            fixed (ushort* start = alleles)
            {
                PatternKey.Unpack(PatternKey.Of(start, people, out uint newSlots), labels);
                Assert.Equal(seen.Skip(1), alleles.Where((_, slot) => (newSlots >> slot & 1) != 0));
            }

            Assert.Equal(
                alleles
                    .Chunk(2)
                    .Take(people)
                    .SelectMany(pair => pair.Select(allele => seen.IndexOf(allele)).Order()),
                labels
            );

            ushort Allele() => (ushort)(1 + 256 * random.Next(kinds));
        }
    }
}

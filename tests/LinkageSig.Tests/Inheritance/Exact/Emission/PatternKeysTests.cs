using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;

namespace LinkageSig.Tests.Inheritance.Exact.Emission;

public class PatternKeysTests
{
    [Fact]
    public unsafe void Alleles_are_numbered_in_order_of_appearance()
    {
        RandomStream random = new(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int people = 1 + random.Next(PatternKeys.MaxPeople);
            int markers = 1 + random.Next(PatternKeys.Markers);
            int kinds = 1 + random.Next(12);
            uint Allele() => (uint)(1 + 256 * random.Next(kinds));
            uint Code(int _) => random.Next(4) == 0 ? 0 : Allele() | Allele() << 16;
            uint[] run = [.. Enumerable.Range(0, markers * people).Select(Code)];
            int[] order = [.. Enumerable.Range(0, people).Reverse()];

            PatternKeys keys = default;
            PatternKeys.Fill(&keys, run, people, order);

            foreach ((int marker, uint[] codes) in run.Chunk(people).Index())
            {
                uint[] alleles =
                [
                    .. order.SelectMany(i => new[] { codes[i] & 0xFFFF, codes[i] >> 16 }),
                ];
                List<uint> seen = [.. alleles.Prepend(0u).Distinct()];
                var labels = new int[2 * people];
                PatternKeys.Unpack(keys.Key(marker), labels);
                uint newSlots = keys.NewSlots(marker);

                Assert.Equal(seen.Skip(1), alleles.Where((_, slot) => (newSlots >> slot & 1) != 0));
                Assert.Equal(
                    alleles.Chunk(2).SelectMany(pair => pair.Select(a => seen.IndexOf(a)).Order()),
                    labels
                );
            }
        }
    }
}

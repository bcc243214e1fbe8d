using System.IO.Compression;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class LimitTests : StudyFolder
{
    [Fact]
    public void A_line_that_is_too_long_is_refused_even_when_compressed()
    {
        using (GZipStream stream = new(File.Create(PathOf("z.ped.gz")), CompressionLevel.Fastest))
        {
            byte[] block = [.. Enumerable.Repeat((byte)'1', 1_000_000)];
            for (long written = 0; written <= Limit.LineBytes.Maximum; written += block.Length)
            {
                stream.Write(block);
            }
        }

        AssertRefused(
            "LimitExceeded",
            "line 1: The limit is 64,000,000 bytes in a line",
            new ImportOptions { Path = PathOf("z.ped.gz") }
        );
    }

    [Fact]
    public void Too_many_genotypes_are_refused_before_any_is_stored()
    {
        Write("s.dat", string.Concat(Enumerable.Range(0, 30_000).Select(i => $"M m{i}\n")));
        Write("s.ped", string.Concat(Enumerable.Range(0, 20_000).Select(i => $"F{i} 1 0 0 1\n")));

        AssertRefused("LimitExceeded", "genotypes (people × markers)");
    }

    [Fact]
    public void A_family_that_is_too_large_is_refused()
    {
        Write("s.dat", "E");
        Write(
            "s.ped",
            string.Concat(
                Enumerable.Range(3, (int)Limit.FamilySize.Maximum).Select(i => $"F {i} 1 2 1\n")
            )
        );

        AssertRefused("LimitExceeded", "people in one family");
    }

    [Fact]
    public void Many_alleles_and_markers_are_counted_as_a_plain_loop_counts_them()
    {
        // Marker m has m + 1 alleles, which crosses tiles, vector tails and the switch to scalar
        // counting.
        const int Markers = 150;
        const int People = 120;
        static int Allele(int person, int marker, int copy) =>
            (person + marker) % 7 == 0
                ? 0
                : 100 + (person * person + 3 * copy * person) % (marker + 1);
        Write("s.dat", string.Concat(Enumerable.Range(0, Markers).Select(m => $"M m{m}\n")));
        Write(
            "s.map",
            string.Concat(Enumerable.Range(0, Markers).Select(m => $"1 m{m} {Markers - m}\n"))
        );
        static string Row(int p)
        {
            string Genotype(int m) => $" {Allele(p, m, 0)}/{Allele(p, m, 1)}";
            return $"F{p} 1 0 0 1{string.Concat(Enumerable.Range(0, Markers).Select(Genotype))}\n";
        }

        Write("s.ped", string.Concat(Enumerable.Range(0, People).Select(Row)));

        Study study = Import();

        foreach ((int index, Marker marker) in study.Markers.Index())
        {
            int[] copies =
            [
                .. Enumerable
                    .Range(0, 2 * People)
                    .Select(i => Allele(i / 2, Markers - 1 - index, i % 2)),
            ];
            Assert.Equal(
                copies
                    .Where(allele => allele > 0)
                    .Order()
                    .CountBy(allele => allele)
                    .Select(count => (double)count.Value / copies.Count(allele => allele > 0)),
                marker.Frequencies
            );
            Assert.Equal(
                copies.Select(allele => $"{allele}"),
                study
                    .Families.SelectMany(family => family.AllelesAt(index).ToArray())
                    .Select(number => number == 0 ? "0" : marker.Alleles[number - 1])
            );
        }
    }
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Reads PLINK's .bed with its .bim, and leaves the genotypes packed.</summary>
internal static class BedFile
{
    private const int HeaderBytes = 3;

    /// <summary>For a set that is not the pedigree's own: its .fam only names the samples.</summary>
    public static void Read(string path, SampleMatcher samples, StudyDraft draft)
    {
        SourceText fam = draft.Files.ReadText(Companion(path, ".fam"));
        (string, string) Sample(TextLine line) =>
            fam.Words(line) is [string family, string id, ..]
                ? (family, id)
                : throw fam.At(line).Fault("ColumnCount", "A line begins with a family and an id.");
        Read(path, samples.Match([.. fam.Lines.Select(Sample)], fam.Place), draft);

        // A set that was converted from a VCF has no cM, and runs as that VCF would.
        if (
            draft.Options is { MapPaths.Count: 0, GeneticMapPaths.Count: 0, MapUnit: MapUnit.Auto }
            && draft.Maps[^1] is var map
            && map.Entries.TrueForAll(entry => entry.Position == 0)
            && map.Entries.Exists(entry => entry.BasePair > 0)
        )
        {
            draft.Maps[^1] = MeanRates.MapOf(map.Entries, map.Place, draft);
        }
    }

    /// <param name="people">The person row of each sample, or <see cref="Person.Nobody"/>.</param>
    public static void Read(string path, int[] people, StudyDraft draft)
    {
        (MarkerMap map, uint[] alleles) = BimFile.Read(
            draft.Files.ReadText(Companion(path, ".bim")),
            draft
        );
        if (draft.Options.MapPaths.Count == 0)
        {
            draft.Maps.Add(map);
        }

        Place place = new(path);
        Limit.PackedGenotypes.Check((long)alleles.Length * people.Length, place);
        PackedSnps snps = new(
            ReadCalls(path, people.Length, alleles.Length, draft),
            people.Length,
            alleles
        );
        MarkerName[] markers =
        [
            .. map.Entries.Select(entry => new MarkerName(entry.Marker, entry.Place)
            {
                BasePair = entry.BasePair,
            }),
        ];
        GenotypeTable table = new(markers, [], people) { Snps = snps };
        draft.Genotypes.Add(UsesUnnamedAllele(snps) ? table.Unpacked(draft) : table);
    }

    private static string Companion(string path, string extension) =>
        SourceFiles.Beside(path, extension)
        ?? throw new Place(path).Fault(
            "MissingCompanion",
            $"There is no {extension} file beside it."
        );

    private static ReadOnlyMemory<byte> ReadCalls(
        string path,
        int people,
        int markers,
        StudyDraft draft
    )
    {
        Place place = new(path);
        ArraySegment<byte> bytes = draft.Files.ReadBytes(path);
        if (bytes.AsSpan() is not [0x6c, 0x1b, 0 or 1, ..])
        {
            throw place.Fault(
                "InvalidBed",
                "It does not begin as a PLINK 1 .bed file does. "
                    + "Write it again with PLINK's --make-bed."
            );
        }

        bool byMarker = bytes[2] == 1;
        int stride = PackedSnps.BytesFor(byMarker ? people : markers);
        long expected = HeaderBytes + (long)stride * (byMarker ? markers : people);
        if (bytes.Count != expected)
        {
            throw place.Fault(
                "InvalidBed",
                $"It has {bytes.Count} bytes, but {people} people and {markers} markers take "
                    + $"{expected}. The .bed, .bim and .fam must come from one run."
            );
        }

        return byMarker
            ? bytes[HeaderBytes..]
            : Transposed(bytes[HeaderBytes..], people, markers, draft.Work);
    }

    /// <summary>PLINK once wrote person by person.</summary>
    private static byte[] Transposed(
        ReadOnlySpan<byte> byPerson,
        int people,
        int markers,
        Work work
    )
    {
        int stride = PackedSnps.BytesFor(people);
        var byMarker = new byte[stride * markers];
        Array.Fill(byMarker, PackedSnps.AllMissing);
        for (int person = 0; person < people; person++)
        {
            work.ThrowIfCancelled();
            ReadOnlySpan<byte> calls = byPerson[(person * PackedSnps.BytesFor(markers))..];
            for (int marker = 0; marker < markers; marker++)
            {
                PackedSnps.Set(
                    byMarker.AsSpan(marker * stride),
                    person,
                    PackedSnps.Get(calls, marker)
                );
            }
        }

        return byMarker;
    }

    /// <summary>
    /// A .bim has 0 for an allele that nobody carries. If someone does, or if a marker has one
    /// allele twice, two bits do not tell the genotype.
    /// </summary>
    private static bool UsesUnnamedAllele(PackedSnps snps)
    {
        for (int marker = 0; marker < snps.Alleles.Length; marker++)
        {
            int first = GenotypeCode.First(snps.Alleles[marker]);
            int second = GenotypeCode.Second(snps.Alleles[marker]);
            bool isOdd = first == 0 || second == 0 || first == second;
            for (int sample = 0; isOdd && sample < snps.SampleCount; sample++)
            {
                int call = PackedSnps.Get(snps.At(marker), sample);
                int plain = first == 0 ? PackedSnps.BothSecond : PackedSnps.BothFirst;
                if (call != PackedSnps.Missing && (call != plain || (first | second) == 0))
                {
                    return true;
                }
            }
        }

        return false;
    }
}

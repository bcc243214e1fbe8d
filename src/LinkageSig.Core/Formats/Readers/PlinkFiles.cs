using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>What PLINK's text and binary file sets add to a plain pedigree file.</summary>
internal static class PlinkFiles
{
    private const string PhenotypeName = "Phenotype";
    private const int HeaderBytes = 3;
    private const int PeoplePerBatch = 256;

    /// <summary>
    /// For a pedigree file with no data file: perhaps one phenotype, then the markers of the
    /// maps in their order.
    /// </summary>
    /// <param name="width">The values in its first row.</param>
    public static PedLayout Layout(
        SourceText text,
        int width,
        List<MarkerMap> maps,
        StudyDraft draft
    )
    {
        MapEntry[] markers = [.. maps.SelectMany(map => map.Entries)];
        if (
            width > 6
            && (
                markers.Length == 0
                || (
                    maps.Exists(map => map.Style != MapStyle.Plink)
                    && width != 6 + 2 * markers.Length
                )
            )
        )
        {
            throw text.Place.Fault(
                "NoDataFile",
                $"Its rows have {width} values, and nothing says what they are. "
                    + "Put the .dat file or PLINK's .map beside it, or give -DataPath."
            );
        }

        if (maps.Find(map => map.Style != MapStyle.Plink) is { } other)
        {
            draft.Log.Warn(
                text.Place,
                "NoDataFile",
                "There is no .dat file, so its columns are taken as PLINK's: a phenotype, "
                    + $"then the markers in the order of {other.Place}."
            );
        }

        PedLayout layout = new(
            markers.Length == 0 ? "the first row" : $"{maps[0].Place}",
            PedFormat.Plink
        )
        {
            JoinedAlleles =
                markers.Length > 0
                && width == 6 + markers.Length
                && text.Words(PedFile.DataLines(text)[0]).Skip(6).All(word => word.Length == 2),
        };
        if (layout.JoinedAlleles || width != 5 + 2 * markers.Length)
        {
            layout.AddTrait(
                new TraitColumn(PhenotypeName, null, text.Place, [], []) { MissingCode = -9 }
            );
        }

        Array.ForEach(markers, marker => layout.AddMarker(marker.Marker, marker.Place));
        return layout;
    }

    /// <summary>
    /// PLINK insists on a phenotype column, so one that is missing throughout is not a trait.
    /// </summary>
    public static void DropEmptyPhenotype(StudyDraft draft) =>
        draft.Traits.RemoveAll(column =>
            column.Name == PhenotypeName
            && column.Texts.All(text => text is null or "0" or "-9" || Cells.IsMissing(text))
        );

    /// <summary>
    /// Reads a .bed file and its .bim, for the people already read from the .fam.
    /// </summary>
    public static void ReadBinary(string bedPath, StudyDraft draft)
    {
        Place place = new(bedPath);
        SourceText bim = draft.Files.ReadText(
            SourceFiles.Beside(bedPath, ".bim")
                ?? throw place.Fault("MissingCompanion", "There is no .bim file beside it.")
        );
        MarkerMap map = MapFile.Read(bim, draft);
        uint[] meanings = GenotypeMeanings(bim, map, draft);
        draft.Maps.AddRange(
            draft.Options.MapPaths.Count == 0
                ? [map]
                : draft.Options.MapPaths.Select(path =>
                    MapFile.Read(draft.Files.ReadText(path), draft)
                )
        );

        ArraySegment<byte> bytes = draft.Files.ReadBytes(bedPath);
        if (bytes.AsSpan() is not [0x6c, 0x1b, 0 or 1, ..])
        {
            throw place.Fault(
                "InvalidBed",
                "It does not begin as a PLINK 1 .bed file does. "
                    + "Write it again with PLINK's --make-bed."
            );
        }

        int people = draft.People.Count;
        int markers = map.Entries.Count;
        bool byMarker = bytes[2] == 1;
        int stride = ((byMarker ? people : markers) + 3) / 4;
        long expected = HeaderBytes + (long)stride * (byMarker ? markers : people);
        if (bytes.Count != expected)
        {
            throw place.Fault(
                "InvalidBed",
                $"It has {bytes.Count} bytes, but {people} people and {markers} markers take "
                    + $"{expected}. The .bed, .bim and .fam must come from one run."
            );
        }

        var table = GenotypeTable.Allocate(
            [.. map.Entries.Select(entry => new MarkerName(entry.Marker, entry.Place))],
            [.. Enumerable.Range(0, people)],
            place
        );
        draft.Work.For((people + PeoplePerBatch - 1) / PeoplePerBatch, batch =>
        {
            for (
                int person = batch * PeoplePerBatch;
                person < Math.Min(people, (batch + 1) * PeoplePerBatch);
                person++
            )
            {
                draft.Work.ThrowIfCancelled();
                Unpack(
                    bytes.AsSpan(HeaderBytes),
                    stride,
                    byMarker,
                    person,
                    meanings,
                    table.Row(person)
                );
            }
        });
        draft.Genotypes.Add(table);
    }

    private static void Unpack(
        ReadOnlySpan<byte> packed,
        int stride,
        bool byMarker,
        int person,
        uint[] meanings,
        Span<ushort> codes
    )
    {
        for (int marker = 0; marker < codes.Length / 2; marker++)
        {
            (int block, int within) = byMarker ? (marker, person) : (person, marker);
            int bits = (packed[block * stride + within / 4] >> (2 * (within % 4))) & 3;
            uint genotype = meanings[4 * marker + bits];
            codes[2 * marker] = (ushort)GenotypeCode.First(genotype);
            codes[2 * marker + 1] = (ushort)GenotypeCode.Second(genotype);
        }
    }

    /// <summary>
    /// For each marker, the allele codes that the four two-bit values stand for: first/first,
    /// missing, first/second, second/second.
    /// </summary>
    private static uint[] GenotypeMeanings(SourceText bim, MarkerMap map, StudyDraft draft)
    {
        var meanings = new uint[4 * bim.Lines.Count];
        for (int i = 0; i < bim.Lines.Count; i++)
        {
            if (
                bim.Words(bim.Lines[i]) is not [_, _, _, _, string first, string second]
                || map.Entries.Count != bim.Lines.Count
            )
            {
                throw bim.At(bim.Lines[i])
                    .Fault(
                        "InvalidMap",
                        "Each line of a .bim file has a chromosome, a marker, cM, "
                            + "base pairs and two alleles."
                    );
            }

            // Indels and symbolic alleles are numbered, since their names serve no purpose here.
            static bool IsPlain(string allele) =>
                allele is [char only] && "ACGTBID01234".Contains(only);
            (first, second) = IsPlain(first) && IsPlain(second) ? (first, second) : ("1", "2");
            _ = draft.Alleles.TryEncode(first, out ushort a);
            _ = draft.Alleles.TryEncode(second, out ushort b);
            meanings[4 * i] = GenotypeCode.Of(a, a);
            meanings[4 * i + 2] = GenotypeCode.Of(a, b);
            meanings[4 * i + 3] = GenotypeCode.Of(b, b);
        }

        return meanings;
    }
}

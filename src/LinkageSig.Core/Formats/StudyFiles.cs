using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Finds a study's files, recognises their formats from their content, and hands each to its
/// reader.
/// </summary>
internal sealed class StudyFiles(StudyDraft draft)
{
    private readonly MarkerFiles markerFiles = new(draft);
    private FileSet? set;
    private PersonTable? pedigreeTable;
    private MarkerMap? linkageMap;
    private bool mapsAreRead;

    /// <summary>Reads the people, with whatever else their file holds.</summary>
    public void ReadPedigree()
    {
        if (draft.Options.Rows is { } rows)
        {
            pedigreeTable = PedigreeTable.Read(rows, draft);
            return;
        }

        set = new FileSet(
            draft.Options.Path
                ?? throw new ArgumentException("The options have neither a path nor rows."),
            draft
        );
        string path = set.Pedigree;
        RefuseVcf(path);
        SourceText text = draft.Files.ReadText(path, sheet =>
            PedigreeTable.Find(sheet) is not null
        );
        string? data = draft.Options.DataPath ?? set.DataFile();
        string? genotypes = set.GenotypeFile();
        bool isDescribed =
            (genotypes ?? draft.Options.DataPath) is not null
            || (data is not null && FileSet.HasExtension(path, ".ped", ".pre", ".dat"));

        // A CSV pedigree describes itself, whatever lies beside it.
        bool mayBeTable =
            !isDescribed
            || (
                draft.Options.DataPath is null
                && text.Lines.Count > 0
                && text.Bytes(text.Lines[^1]).ContainsAny((byte)',', (byte)';')
            );
        if (
            mayBeTable
            && PedigreeTable.Find(text) is { } table
            && (!isDescribed || table.Delimiter is ',' or ';')
        )
        {
            pedigreeTable = PedigreeTable.Read(table, draft);
            return;
        }

        SourceText words = SpreadsheetText.WithBlanks(text, draft.Work);
        bool hasPlinkMap = FileSet.HasExtension(path, ".ped") && set.Companion(".map") is not null;
        PedHeader.Check(text, PedFile.DataLines(words)[0].Number, isDescribed || hasPlinkMap);
        if (data is not null)
        {
            PedFile.Read(words, DeclaredLayout(data), draft);
        }
        else
        {
            PedFile.Read(words, PlinkLayout(words, mayHaveGenotypes: genotypes is null), draft);
            PlinkFiles.DropEmptyPhenotype(draft);
        }

        if (genotypes is not null && !markerFiles.HaveMaps)
        {
            ReadGenotypeFile(genotypes);
        }
    }

    /// <summary>
    /// Reads the rest. The people must be checked first, because these files may describe a
    /// placeholder parent.
    /// </summary>
    public void ReadCompanions(PersonIndex people)
    {
        draft.Genotypes.RemoveAll(table => table.Markers.Count == 0);
        mapsAreRead |=
            markerFiles.HaveMaps && draft.Options.MapPaths.Count == 0 && draft.Genotypes.Count == 0;
        ReadMaps();
        UseLinkageMapIfNeeded();
        pedigreeTable?.AddColumns(draft, allMarkers: false);
        foreach (string file in draft.Options.PhenotypePaths)
        {
            PersonTable
                .Read(ReadPeople(file), people, draft, mayLackHeader: true)
                .AddColumns(draft, allMarkers: false);
        }

        markerFiles.ReadTablesAndBeds(people, ReadPeople);
        foreach (string file in GivenOrBeside(draft.Options.FrequencyPaths, ".freq"))
        {
            FrequencyFile.Read(draft.Files.ReadText(file), draft);
        }

        markerFiles.ReadVcfs();
    }

    /// <summary>Warns of what lies in or beside the files, and gave the study nothing.</summary>
    public void WarnOfUnread(bool hasMarkers)
    {
        draft.Files.WarnOfUnreadSheets();
        if (!hasMarkers && draft.Options is { IbdPaths.Count: 0, IgnoresMarkers: false })
        {
            UnreadGenotypes.Warn(draft, set?.Pedigree);
        }
    }

    private SourceText ReadPeople(string file) =>
        draft.Files.ReadText(file, sheet => PersonTable.Find(sheet) is not null);

    private void RefuseVcf(string file)
    {
        if (VcfFile.Recognises(file, draft.Work))
        {
            throw new Place(file).Fault(
                "NoPedigree",
                "A VCF has no pedigree. Name the pedigree file, and give the VCF to -MarkerPath."
            );
        }
    }

    private PedLayout DeclaredLayout(string data)
    {
        SourceText text = draft.Files.ReadText(data);
        if (!LinkageDataFile.Recognises(text))
        {
            return MerlinDataFile.Read(text, draft);
        }

        (PedLayout layout, linkageMap) = LinkageDataFile.Read(text, draft);
        return layout;
    }

    private PedLayout PlinkLayout(SourceText text, bool mayHaveGenotypes)
    {
        int width = PedFile.CountValues(text, PedFile.DataLines(text)[0]);
        if (width <= 6 || !mayHaveGenotypes)
        {
            return PlinkFiles.Layout(text, width, [], draft);
        }

        // The .ped's own .map gives the order of its columns, whichever map places the markers.
        ReadMaps();
        List<MarkerMap> columns = draft.Maps;
        if (
            draft.Options.MapPaths.Count > 0
            && set!.Companion(".map") is { } own
            && MapFile.Read(draft.Files.ReadText(own), draft) is { Style: MapStyle.Plink } map
        )
        {
            columns = [map];
        }

        return PlinkFiles.Layout(text, width, columns, draft);
    }

    /// <summary>A .bed or .tped, whose own map is used unless -MapPath gives another.</summary>
    private void ReadGenotypeFile(string file)
    {
        mapsAreRead = draft.Options.MapPaths.Count == 0;
        if (FileSet.HasExtension(file, ".bed"))
        {
            BedFile.Read(file, [.. Enumerable.Range(0, draft.People.Count)], draft);
            return;
        }

        MarkerMap own = TransposedPedFile.Read(draft.Files.ReadText(file), draft);
        draft.Maps.AddRange(mapsAreRead ? [own] : []);
    }

    private void ReadMaps()
    {
        foreach (string file in mapsAreRead ? [] : GivenOrBeside(draft.Options.MapPaths, ".map"))
        {
            draft.Maps.Add(MapFile.Read(draft.Files.ReadText(file, MapFile.HasHeader), draft));
        }

        mapsAreRead = true;
    }

    /// <summary>
    /// A map file overrides a LINKAGE file's recombination fractions, but not its word that the
    /// loci are sex-linked.
    /// </summary>
    private void UseLinkageMapIfNeeded()
    {
        if (linkageMap is null)
        {
            return;
        }

        HashSet<string> mapped = draft.MappedNames();
        bool isCovered = linkageMap.Entries.Exists(entry => mapped.Contains(entry.Marker));
        if (!isCovered && draft.Maps.Count > 0 && linkageMap.Entries.Count > 0)
        {
            draft.Log.Add(
                draft
                    .Maps[0]
                    .Place.Warning(
                        "UnusedMap",
                        $"It has none of the markers of {linkageMap.Place}, "
                            + "whose recombination fractions are used instead."
                    )
            );
        }

        if (!isCovered)
        {
            draft.Maps.Clear();
            draft.Maps.Add(linkageMap);
        }
        else if (linkageMap.Entries[0].Chromosome == "X")
        {
            HashSet<string> loci = new(
                linkageMap.Entries.Select(entry => entry.Marker),
                StringComparer.OrdinalIgnoreCase
            );
            foreach (List<MapEntry> entries in draft.Maps.Select(map => map.Entries))
            {
                for (int i = 0; i < entries.Count; i++)
                {
                    bool isLocus = loci.Contains(entries[i].Marker);
                    entries[i] = isLocus ? entries[i] with { Chromosome = "X" } : entries[i];
                }
            }
        }
    }

    private IReadOnlyList<string> GivenOrBeside(IReadOnlyList<string> given, string extension) =>
        given.Count == 0 && set?.Companion(extension) is { } found ? [found] : given;
}

using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Finds a study's files, recognises their formats from their content, and hands each to its
/// reader.
/// </summary>
internal sealed class StudyFiles(StudyDraft draft)
{
    private string? path;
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

        path = PedigreePath(
            draft.Options.Path
                ?? throw new ArgumentException("The options have neither a path nor rows.")
        );
        SourceText text = draft.Files.ReadText(path);
        string? data = draft.Options.DataPath
            ?? (HasExtension(path, ".fam") ? null : SourceFiles.Beside(path, ".dat"));
        string? bed = HasExtension(path, ".fam") ? SourceFiles.Beside(path, ".bed") : null;
        bool isDescribed =
            bed is not null
            || draft.Options.DataPath is not null
            || (data is not null && HasExtension(path, ".ped", ".pre"));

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

        text = SpreadsheetText.WithBlanks(text, draft.Work);
        PedFile.Read(
            text,
            data is null ? PlinkLayout(text, bed is null) : DeclaredLayout(data),
            draft
        );
        if (data is null)
        {
            PlinkFiles.DropEmptyPhenotype(draft);
        }

        if (bed is not null)
        {
            PlinkFiles.ReadBinary(bed, draft);
            mapsAreRead = true;
        }
    }

    /// <summary>
    /// Reads the rest. The people must be checked first, because these files may describe a
    /// placeholder parent.
    /// </summary>
    public void ReadCompanions(PersonIndex people)
    {
        ReadMaps();
        UseLinkageMapIfNeeded();
        foreach (string file in GivenOrBeside(draft.Options.FrequencyPaths, ".freq"))
        {
            FrequencyFile.Read(draft.Files.ReadText(file), draft);
        }

        pedigreeTable?.AddColumns(draft, allMarkers: false);
        foreach (string file in draft.Options.PhenotypePaths)
        {
            PersonTable
                .Read(draft.Files.ReadText(file), people, draft, mayLackHeader: true)
                .AddColumns(draft, allMarkers: false);
        }

        foreach (string file in draft.Options.MarkerPaths)
        {
            PersonTable
                .Read(draft.Files.ReadText(file), people, draft, mayLackHeader: false)
                .AddColumns(draft, allMarkers: true);
        }
    }

    /// <summary>A stem, or any file of a set, stands for the set's pedigree file.</summary>
    private static string PedigreePath(string given)
    {
        if (!File.Exists(given))
        {
            return SourceFiles.Beside(given + ".stem", ".ped", ".pre", ".fam")
                ?? (File.Exists(given + ".gz") ? given + ".gz" : given);
        }

        return HasExtension(given, ".bed", ".bim")
                ? SourceFiles.Beside(given, ".fam")
                    ?? throw new Place(given).Fault(
                        "MissingCompanion",
                        "There is no .fam file beside it."
                    )
            : HasExtension(given, ".dat", ".map", ".freq")
                ? SourceFiles.Beside(given, ".ped", ".pre") ?? given
            : given;
    }

    private static bool HasExtension(string file, params string[] extensions) =>
        extensions.Contains(
            Path.GetExtension(SourceFiles.WithoutGzip(file)),
            StringComparer.OrdinalIgnoreCase
        );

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
        if (width > 6 && mayHaveGenotypes)
        {
            ReadMaps();
        }

        return PlinkFiles.Layout(text, width, draft);
    }

    private void ReadMaps()
    {
        foreach (string file in mapsAreRead ? [] : GivenOrBeside(draft.Options.MapPaths, ".map"))
        {
            draft.Maps.Add(MapFile.Read(draft.Files.ReadText(file), draft));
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
        given.Count == 0 && path is not null && SourceFiles.Beside(path, extension) is { } found
            ? [found]
            : given;
}

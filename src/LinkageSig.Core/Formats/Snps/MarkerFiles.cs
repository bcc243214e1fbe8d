using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The files of -MarkerPath, each as a VCF, a .bed or a table.</summary>
internal sealed class MarkerFiles
{
    private readonly StudyDraft draft;
    private readonly string[] beds;
    private readonly string[] vcfs;
    private readonly string[] tables;
    private SampleMatcher? samples;

    public MarkerFiles(StudyDraft draft)
    {
        this.draft = draft;

        // A wildcard may also bring a VCF's index, or the other files of a .bed.
        string[] paths = [.. draft.Options.MarkerPaths.Distinct().Where(path => !IsIndex(path))];
        beds = [.. paths.Select(BedOf).OfType<string>().Distinct()];
        string[] rest = [.. paths.Where(path => BedOf(path) is null)];
        vcfs = [.. rest.Where(path => VcfFile.Recognises(path, draft.Work))];
        tables = [.. rest.Except(vcfs)];
    }

    /// <summary>Whether any file places its own markers.</summary>
    public bool HaveMaps => beds.Length + vcfs.Length > 0;

    /// <summary>After the maps.</summary>
    public void ReadTablesAndBeds(PersonIndex people, Func<string, SourceText> readTable)
    {
        RefuseIdleOptions();
        foreach (string path in tables)
        {
            PersonTable
                .Read(readTable(path), people, draft, mayLackHeader: false)
                .AddColumns(draft, allMarkers: true);
        }

        if (!HaveMaps && draft.Options.ExcludedSamples.Count == 0)
        {
            return;
        }

        samples = new SampleMatcher(draft, people);
        Array.ForEach(beds, path => BedFile.Read(path, samples, draft));
    }

    /// <summary>After the other files and the frequencies, which choose among the sites.</summary>
    public void ReadVcfs()
    {
        if (samples is not null && vcfs.Length > 0)
        {
            new VcfImporter(vcfs, samples, draft).Read();
        }

        samples?.Finish();
    }

    private static string? BedOf(string path) =>
        Path.GetExtension(SourceFiles.WithoutGzip(path)).ToLowerInvariant() switch
        {
            ".bed" => path,
            ".bim" or ".fam" => SourceFiles.Beside(path, ".bed"),
            _ => null,
        };

    private bool IsIndex(string path) =>
        Path.GetExtension(path) is ".tbi" or ".csi" or ".idx"
        && draft.Options.MarkerPaths.Contains(Path.ChangeExtension(path, null));

    private void RefuseIdleOptions()
    {
        bool isAnyGiven =
            draft.Options.FrequencyField is not null
            || draft.Options.Thresholds != new CallThresholds();
        if (isAnyGiven && vcfs.Length == 0)
        {
            throw new Place(null).Fault(
                "NoVcf",
                "-FrequencyField, -MinimumDepth and -MinimumQuality are for a VCF, "
                    + "and -MarkerPath names none."
            );
        }
    }
}

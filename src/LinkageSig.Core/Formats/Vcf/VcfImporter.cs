using System.Collections.Concurrent;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads the SNPs of some VCFs into one table. The files may divide the sites or the samples.
/// </summary>
internal sealed class VcfImporter
{
    private readonly StudyDraft draft;
    private readonly SampleMatcher samples;
    private readonly string[] paths;
    private readonly VcfHeader[] headers;

    // [file][sample]: the person row. [table row]: the same.
    private readonly int[][] peopleOfFiles;
    private readonly int[] people;

    public VcfImporter(string[] paths, SampleMatcher samples, StudyDraft draft)
    {
        (this.paths, this.samples, this.draft) = (paths, samples, draft);
        headers = Array.ConvertAll(paths, path =>
        {
            using VcfFile file = new(path, draft.Work);
            return file.Header;
        });
        peopleOfFiles = Array.ConvertAll(headers, header =>
            samples.Match(header.Samples, header.Place)
        );
        people = [.. peopleOfFiles.SelectMany(rows => rows).Distinct().Except([Person.Nobody])];
    }

    public void Read()
    {
        VcfFindings findings = new(headers, people, draft);
        string? field = draft.Options.FrequencyField;
        (SiteChooser chooser, SiteTally tally, SourceFile[] sources) = Stream(field);
        if (findings.IsFieldCounted(tally))
        {
            field = null;
            (chooser, tally, sources) = Stream(field);
        }

        // Sites that only other people of a larger call set have would pass for shared alleles.
        bool withInvariant = tally.Invariant <= tally.Usable / 2;
        SnpList sites = chooser.Finish(withInvariant);
        findings.Report(tally, sites.Count, withInvariant, chooser.WindowBasePairs);
        Array.ForEach(sources, draft.Files.Add);
        draft.FrequencyFields = [.. headers.SelectMany(FrequencyField.Candidates).Distinct()];
        MarkerName[] names = Name(sites, chooser.Chromosomes);
        AddTable(sites, names, field is not null);
        AddMap(sites, names, chooser.Chromosomes);
    }

    private MarkerName[] Name(SnpList sites, IReadOnlyList<string> chromosomes)
    {
        HashSet<string> taken = new(sites.Count, StringComparer.OrdinalIgnoreCase);
        var names = new MarkerName[sites.Count];
        for (int i = 0; i < names.Length; i++)
        {
            // One id is sometimes given to several places.
            Snp snp = sites[i];
            string name = SiteScreen.NameOf(sites.Id(i), chromosomes[snp.Chromosome], snp.BasePair);
            for (int tries = 0; !taken.Add(name); tries++)
            {
                name =
                    tries == 0
                        ? SiteScreen.NameOf([], chromosomes[snp.Chromosome], snp.BasePair)
                        : $"{name}:{snp.Alt}";
            }

            names[i] = new MarkerName(name, new Place(paths[snp.File], snp.Line))
            {
                BasePair = snp.BasePair,
            };
        }

        return names;
    }

    private (SiteChooser, SiteTally, SourceFile[]) Stream(string? field)
    {
        SiteChooser chooser = new(
            people.Length,
            draft.Options.AllMarkers ? int.MaxValue : draft.Options.MostVcfSnps
        );
        SiteTally tally = new(people.Length);
        Dictionary<int, int> rowOf = people.Index().ToDictionary(row => row.Item, row => row.Index);
        HashSet<string>? mapped = draft.Options.MapPaths.Count > 0 ? draft.MappedNames() : null;
        var sources = new SourceFile[paths.Length];
        for (int i = 0; i < paths.Length; i++)
        {
            VcfOrigin origin = OriginOf(i, field);
            ScreenPlan plan = new(
                i,
                headers[i],
                [
                    .. peopleOfFiles[i]
                        .Select(person => rowOf.GetValueOrDefault(person, Person.Nobody)),
                ],
                people.Length,
                field is null ? null : FrequencyField.Named(field, headers[i]),
                mapped
            );
            ConcurrentQueue<SiteScreen> screens = [];
            using VcfFile file = new(paths[i], draft.Work);
            file.ReadSites(() =>
            {
                SiteScreen screen = new(plan, draft, chooser);
                screens.Enqueue(screen);
                return screen;
            });
            foreach (SiteScreen screen in screens)
            {
                tally.Add(screen.Tally);
            }

            sources[i] = new SourceFile(paths[i], file.Sha256) { Vcf = origin };
        }

        return (chooser, tally, sources);
    }

    private VcfOrigin OriginOf(int file, string? field)
    {
        // Opened, so that a symbolic link is followed.
        using FileStream bytes = SourceFiles.Open(paths[file]);
        (Place place, string[] names, _) = headers[file];
        return new VcfOrigin(
            bytes.Length,
            File.GetLastWriteTimeUtc(bytes.SafeFileHandle),
            draft.Options.Thresholds,
            field,
            names.Where(name => samples.IsExcluded(name, place)).ToHashSet()
        );
    }

    private void AddTable(SnpList sites, MarkerName[] names, bool hasFrequencies)
    {
        int stride = PackedSnps.BytesFor(people.Length);
        var bytes = new byte[sites.Count * stride];
        var alleles = new uint[sites.Count];
        var frequencies = new double[sites.Count];
        for (int i = 0; i < sites.Count; i++)
        {
            sites.Calls(i).CopyTo(bytes.AsSpan(i * stride));
            alleles[i] = GenotypeCode.Of(
                AlleleCodes.OfCharacter(sites[i].Ref),
                AlleleCodes.OfCharacter(sites[i].Alt)
            );
            frequencies[i] = sites[i].Frequency;
        }

        PackedSnps snps = new(bytes, people.Length, alleles)
        {
            Frequencies = hasFrequencies ? frequencies : null,
        };
        draft.Genotypes.Add(new GenotypeTable(names, [], people) { Snps = snps });
    }

    private void AddMap(SnpList sites, MarkerName[] names, IReadOnlyList<string> chromosomes)
    {
        HashSet<string> mapped = draft.MappedNames();
        if (mapped.Count > 0 && names.Any(marker => mapped.Contains(marker.Name)))
        {
            return;
        }

        List<MapEntry> entries = new(names.Length);
        foreach (MarkerName marker in names)
        {
            string chromosome = chromosomes[sites[entries.Count].Chromosome];
            entries.Add(new MapEntry(marker.Name, chromosome, 0, marker.Place, marker.BasePair));
        }

        draft.Maps.Add(MeanRates.MapOf(entries, new Place(paths[0]), draft));
    }
}

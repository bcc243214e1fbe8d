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
        KeptSnp[] sites = chooser.Finish(withInvariant);
        findings.Report(tally, sites.Length, withInvariant, chooser.WindowBasePairs);
        Array.ForEach(sources, draft.Files.Add);
        draft.FrequencyFields = [.. headers.SelectMany(FrequencyField.Candidates).Distinct()];
        MarkerName[] names = Name(sites);
        AddTable(sites, names, field is not null);
        AddMap(sites, names);
    }

    private static MarkerName[] Name(KeptSnp[] sites)
    {
        HashSet<string> taken = new(sites.Length, StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(sites, site =>
        {
            // One id is sometimes given to several places.
            string? id = site.Id is not null && taken.Add(site.Id) ? site.Id : null;
            string name = SiteScreen.NameOf(id, site.Snp.Chromosome, site.Snp.BasePair);
            while (id is null && !taken.Add(name))
            {
                name += $":{site.Snp.Alt}";
            }

            return new MarkerName(name, site.Snp.Place) { BasePair = site.Snp.BasePair };
        });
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

    private void AddTable(KeptSnp[] sites, MarkerName[] names, bool hasFrequencies)
    {
        int stride = PackedSnps.BytesFor(people.Length);
        Limit.PackedGenotypes.Check((long)sites.Length * people.Length, headers[0].Place);
        var bytes = new byte[sites.Length * stride];
        for (int i = 0; i < sites.Length; i++)
        {
            sites[i].Calls.CopyTo(bytes, i * stride);
        }

        uint[] alleles = Array.ConvertAll(sites, site =>
            GenotypeCode.Of(
                AlleleCodes.OfCharacter(site.Snp.Ref),
                AlleleCodes.OfCharacter(site.Snp.Alt)
            )
        );
        PackedSnps snps = new(bytes, people.Length, alleles)
        {
            Frequencies = hasFrequencies
                ? Array.ConvertAll(sites, site => site.Snp.Frequency)
                : null,
        };
        draft.Genotypes.Add(new GenotypeTable(names, [], people) { Snps = snps });
    }

    private void AddMap(KeptSnp[] sites, MarkerName[] names)
    {
        HashSet<string> mapped = draft.MappedNames();
        if (mapped.Count > 0 && names.Any(marker => mapped.Contains(marker.Name)))
        {
            return;
        }

        List<MapEntry> entries =
        [
            .. sites.Select(
                (site, i) =>
                    new MapEntry(
                        names[i].Name,
                        site.Snp.Chromosome,
                        0,
                        site.Snp.Place,
                        site.Snp.BasePair
                    )
            ),
        ];
        draft.Maps.Add(MeanRates.MapOf(entries, new Place(paths[0]), draft));
    }
}

using LinkageSig.Formats;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Regions;

/// <summary>Lists the variants of an interval, as candidates for the cause of a disease.</summary>
internal sealed record VariantSearch
{
    /// <summary>Empty for the VCFs from which the study was imported.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>Null for that of the import.</summary>
    public string? FrequencyField { get; init; }

    public double? MaximumFrequency { get; init; }

    public IReadOnlyList<string> InfoFields { get; init; } = [];

    /// <summary>Best first. Beyond the interval's bounds, only the rare that segregate.</summary>
    public Candidate[] In(Interval interval, Work work)
    {
        SourceFile[] sources = [.. interval.Place.Study.Sources.Where(one => one.Vcf is not null)];
        if (Paths.Count == 0 && sources.Length == 0)
        {
            throw new LinkageException(
                "NoVcf",
                "The study was not imported from a VCF. Name one that has its people with -Path."
            );
        }

        Array.ForEach(Paths.Count == 0 ? sources : [], VcfRegion.RequireUnchanged);
        string[] paths = [.. Paths.Count == 0 ? sources.Select(one => one.Path) : Paths];
        Variant[] variants = Read(paths, sources, interval, work);
        var all = new Candidate[variants.Length];
        work.For(all.Length, i => all[i] = Candidate.Of(variants[i], interval.Place));
        if (interval.Place.Mode == ModeOfInheritance.Recessive)
        {
            CompoundHeterozygotes.Pair(all, work);
        }

        if (all.Length == 0)
        {
            work.Warn(
                $"There is no variant on chromosome {interval.Place.Study.NameOf(interval.Place.Chromosome)} "
                    + $"from {interval.Bounds.Start:N0} to {interval.Bounds.End:N0} in {Phrases.List(paths, 3)}."
            );
        }
        else if (MaximumFrequency is not null && all.All(one => one.Variant.Frequency is null))
        {
            throw new LinkageException(
                "NoFrequencies",
                "-MaximumFrequency needs the population's frequencies, and no variant here has one. "
                    + "Name their INFO field with -FrequencyField."
            );
        }

        bool IsWanted(Candidate one) =>
            !(one.Variant.Frequency > MaximumFrequency)
            && (
                interval.Bounds.Holds(one.Variant.Site.BasePair)
                || (one.Segregates && one.Variant.IsRare)
            );

        return [.. Candidate.BestFirst(all.Where(IsWanted))];
    }

    /// <summary>A gVCF's stand-in for any allele, or the mark of a deletion that is listed itself.</summary>
    private static bool IsPlaceholder(string allele) => allele is "<NON_REF>" or "<*>" or "*";

    /// <summary>Files may hold different chromosomes, or different people.</summary>
    private Variant[] Read(string[] paths, SourceFile[] sources, Interval interval, Work work)
    {
        // A sample that was mixed up in an imported file may be right in another.
        IReadOnlySet<string> Excluded(string path) =>
            sources.FirstOrDefault(source => source.Path == path)?.Vcf!.Excluded
            ?? new HashSet<string>();

        VcfOrigin? origin = sources.FirstOrDefault()?.Vcf;
        VcfRegion[] regions = Array.ConvertAll(paths, path =>
            ReadFile(path, origin, interval, work)
        );
        VcfSample?[][] columns =
        [
            .. paths.Zip(regions, (path, region) =>
                VcfSamples.Match(interval, region.Header, Excluded(path))
            ),
        ];
        VcfSample[] samples = VcfSamples.Union(interval, regions[0].Header, columns, work);
        IEnumerable<Listing> listings =
            from file in regions.Zip(columns)
            let sampleOfColumn = Array.ConvertAll(file.Second, one => Array.IndexOf(samples, one))
            from site in file.First.Sites
            from alt in Enumerable.Range(1, site.Alts.Length)
            where !IsPlaceholder(site.Alts[alt - 1])
            select new Listing(file.First.Header, site, alt, sampleOfColumn);
        return
        [
            .. listings
                .GroupBy(one => (one.Site.BasePair, one.Site.Ref, one.Site.Alts[one.Alt - 1]))
                .Select(same => new Variant([.. same], samples)),
        ];
    }

    private VcfRegion ReadFile(string path, VcfOrigin? origin, Interval interval, Work work)
    {
        VcfRegion region = VcfRegion.Read(
            path,
            interval.Place.IsChromosome,
            interval.Reach.Start,
            interval.Reach.End,
            origin?.Thresholds ?? new CallThresholds(),
            FrequencyField ?? origin?.FrequencyField,
            work
        );
        foreach (string name in InfoFields.Append(FrequencyField).OfType<string>())
        {
            InfoColumn.RequireKnown(region, name);
        }

        return region;
    }
}

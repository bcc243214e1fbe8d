using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance;

/// <summary>What all the replicates of one simulated null distribution have in common.</summary>
/// <param name="Observed">The scan's own maximum.</param>
/// <param name="ScanId">A hash of the study, the analyses and the positions.</param>
internal sealed record NullRun(
    NullMethod Method,
    StatisticScale Scale,
    int Seed,
    int Replicates,
    int ShardCount,
    double Observed,
    string ScanId
)
{
    public const int ScanIdLength = 16;

    /// <summary>
    /// The number of replicates before a shard. Shards are numbered from 1, and hold consecutive
    /// replicates.
    /// </summary>
    public int Before(int shard) => (int)((long)Replicates * (shard - 1) / ShardCount);

    /// <summary>The shard that holds a replicate. Both are numbered from 1.</summary>
    public int ShardOf(int replicate) => (int)(((long)replicate * ShardCount - 1) / Replicates) + 1;
}

/// <summary>One share of the replicates of a null distribution.</summary>
internal sealed record NullShard(NullRun Run, double[] Maxima)
{
    public static NullShard Draw(NullRequest request, int shard, int shardCount, Work work)
    {
        if (request.Method == NullMethod.Auto)
        {
            request = request with { Method = AutoRule.ChooseAloud(request, work).Method };
        }

        bool multiplies = request.Method == NullMethod.Multiplier;
        if (!multiplies && !ResamplingNulls.Covers(request.Method))
        {
            throw new LinkageException(
                "MethodHasNoReplicates",
                $"-Method {request.Method} has no replicates to write. Use Auto, "
                    + "Multiplier, GeneDrop, Permutation, Residuals or Bootstrap."
            );
        }

        int total = request.Replicates
            ?? (multiplies ? MultiplierNulls.DefaultReplicates : ResamplingNulls.DefaultReplicates);
        if (shard < 1 || shard > shardCount || shardCount > total)
        {
            throw new LinkageException(
                "InvalidShard",
                $"There is no shard {shard} of {shardCount} in "
                    + $"{Phrases.Count(total, "replicate")}. -Shard runs from 1 to -ShardCount, "
                    + "which is at most -Replicates."
            );
        }

        StatisticScale scale = Resampler.ScaleOf(request);
        NullRun run = new(
            request.Method,
            scale,
            request.Seed,
            total,
            shardCount,
            request.Scans.Max(scan => scan.Maximum(scale)),
            ScanIdOf(request.Scans)
        );
        int first = run.Before(shard);
        int count = run.Before(shard + 1) - first;
        return new NullShard(
            run,
            multiplies
                ? MultiplierNulls.Maxima(request, first, count, work)
                : ResamplingNulls.Prepare(request, work).Maxima(first, count, work)
        );
    }

    /// <summary>A seed that depends on the scans alone.</summary>
    public static int SeedOf(IReadOnlyList<ScanSelection> scans) =>
        (int)(default(Fingerprint).Add(ScanIdOf(scans)).Value >> 33);

    /// <summary>
    /// Hashes inputs and not results, whose last digits differ between the processors of a cluster.
    /// </summary>
    public static string ScanIdOf(IReadOnlyList<ScanSelection> scans)
    {
        Dictionary<Study, Fingerprint> studies = scans
            .Select(scan => scan.Scan.Study)
            .Distinct()
            .ToDictionary(study => study, Identify);
        ulong sum = 0;
        foreach (ScanSelection selection in scans)
        {
            Study study = selection.Scan.Study;
            Analysis analysis = selection.Scan.Analysis;
            Fingerprint id = studies[study]
                .Add(analysis.Name)
                .Add<int>([.. analysis.On(ChromosomeKind.Autosome).Families]);
            id = AddEngine(id, selection.Scan.Plan);
            id = selection
                .Loci.Select(locus => locus.Chromosome)
                .Distinct()
                .Aggregate(id, (hash, chromosome) => AddModel(hash, study, chromosome));
            sum += selection
                .Loci.Aggregate(id, (hash, locus) =>
                    hash.Add(locus.Chromosome).Add((float)locus.Position)
                )
                .Value;
        }

        // The letter keeps spreadsheets from reading the id as a number.
        return $"s{sum >> 4:x15}";
    }

    /// <summary>Which families are sampled, and with what seed. An exact scan adds nothing.</summary>
    private static Fingerprint AddEngine(Fingerprint id, ScanPlan plan) =>
        plan.SampledFamilies.Count == 0
            ? id
            : id.Add(plan.Options.Seed).Add<int>([.. plan.SampledFamilies]);

    /// <summary>What X or two maps bring, which counts only where they are scanned.</summary>
    private static Fingerprint AddModel(Fingerprint id, Study study, int chromosome)
    {
        if (!study.IsX(chromosome))
        {
            return study.ModelOf(chromosome).AddTo(id);
        }

        id = study.Markers.Skip(study.AutosomalMarkerCount).Aggregate(id, AddMarker);
        return study.Families.Aggregate(id, (hash, family) =>
            family.Genotypes.AddTo(hash.Add(family.Pedigree.ShapeWithSexes))
        );
    }

    private static Fingerprint AddMarker(Fingerprint id, Marker marker) =>
        id.Add(marker.Chromosome)
            .Add((float)marker.Position)
            .Add<float>(Array.ConvertAll(marker.Frequencies, frequency => (float)frequency));

    private static Fingerprint Identify(Study study)
    {
        Fingerprint id = study
            .Markers.Take(study.AutosomalMarkerCount)
            .Aggregate(default(Fingerprint), AddMarker);
        id = study.Panel is { } panel ? id.Add((float)panel.ErrorRate) : id;
        foreach (Family family in study.Families)
        {
            id = family
                .Values.SelectMany(values => values)
                .Aggregate(id, (hash, value) => hash.Add((float)value));
            id = study.AddGenotypes(id.Add(family.Id).Add(family.Pedigree.Shape), family);
            IEnumerable<float[]?> imported = family
                .ImportedIbd?.OrderBy(entry => entry.Key)
                .SelectMany(entry => entry.Value.Sharing)
                ?? [];
            id = imported.Aggregate(id, (hash, sharing) => hash.Add<float>(sharing));
        }

        return id;
    }
}

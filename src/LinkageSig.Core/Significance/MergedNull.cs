using LinkageSig.Pedigrees;

namespace LinkageSig.Significance;

/// <summary>
/// A null distribution put together from its shards, which are checked to be all of one run and
/// nothing else.
/// </summary>
internal sealed class MergedNull(NullRun run, double[] maxima)
    : SampledNull(run.Method, run.Scale, run.Seed, maxima)
{
    /// <summary>The scan's own maximum, on <see cref="GenomewideNull.Scale"/>.</summary>
    public double Observed => run.Observed;

    /// <param name="rows">In any order. Replicates are numbered from 1.</param>
    /// <param name="scans">
    /// The scan that the rows should have been drawn for, or none when it is not at hand.
    /// </param>
    public static MergedNull Of(
        IReadOnlyList<(NullRun Run, int Replicate, double Maximum)> rows,
        IReadOnlyList<ScanSelection> scans
    )
    {
        NullRun run =
            rows.Count > 0
                ? rows[0].Run
                : throw new LinkageException(
                    "MissingShard",
                    "There are no null rows. Pipe those of Get-GenomewideNull."
                );
        var maxima = new double[run.Replicates];
        var copies = new int[run.Replicates];
        foreach ((NullRun other, int replicate, double maximum) in rows)
        {
            if (Difference(run, other) is string difference)
            {
                throw new LinkageException(
                    "MixedShards",
                    $"Shard {run.ShardOf(rows[0].Replicate)} and shard "
                        + $"{other.ShardOf(replicate)} are not of one run: {difference}. Run "
                        + "every shard on the same scan, with the same -Method, -Seed, "
                        + "-Replicates and -ShardCount."
                );
            }

            maxima[replicate - 1] = maximum;
            copies[replicate - 1]++;
        }

        if (
            scans.Count > 0
            && (
                run.ScanId != NullShard.ScanIdOf(scans)
                || !Agree(run.Observed, scans.Max(scan => scan.Maximum(run.Scale)))
            )
        )
        {
            throw new LinkageException("NullOfAnotherScan", Mismatch(run, scans));
        }

        RefuseGaps(run, copies);
        return new MergedNull(run, maxima);
    }

    private static string Mismatch(NullRun run, IReadOnlyList<ScanSelection> scans)
    {
        ScanSelection[] autosomal = [.. scans.Select(scan => scan.Part(onX: false))];
        bool hasX = scans.Any(scan => scan.Part(onX: true).Loci.Any());
        if (hasX && run.ScanId == NullShard.ScanIdOf(autosomal))
        {
            return "The null rows were drawn without X, and this scan has it. Draw them again, "
                + "or scan the autosomes alone, as with -Chromosome (1..22).";
        }

        bool hasTwoMaps = scans
            .SelectMany(scan => scan.Scan.Study.Models.Values)
            .Any(model => model.Kind == ChromosomeKind.AutosomeWithTwoMaps);
        return "The null rows were drawn for another study, analysis or set of positions. "
            + "Pipe the same scan that Get-GenomewideNull was given, or draw them again."
            + (hasTwoMaps ? " If they were drawn on one map, import with -SexAveraged." : "");
    }

    // Processors with different vector instructions round differently.
    private static bool Agree(double first, double second) =>
        Math.Abs(first - second) <= 1e-3 * Math.Max(1, Math.Abs(first));

    private static string? Difference(NullRun a, NullRun b) =>
        a switch
        {
            _ when a.ScanId != b.ScanId => "they are of different studies, analyses or positions",
            _ when a.Method != b.Method => $"their methods are {a.Method} and {b.Method}",
            _ when a.Scale != b.Scale => "one is of the NPL score and one of the LOD",
            _ when !Agree(a.Observed, b.Observed) =>
                $"their scans have different maxima, {a.Observed:0.###} and {b.Observed:0.###}",
            _ when a.Seed != b.Seed => $"their seeds are {a.Seed} and {b.Seed}",
            _ when a.Replicates != b.Replicates =>
                $"they are parts of {a.Replicates} and of {b.Replicates} replicates",
            _ when a.ShardCount != b.ShardCount =>
                $"they belong to sets of {a.ShardCount} and of {b.ShardCount} shards",
            _ => null,
        };

    private static void RefuseGaps(NullRun run, int[] copies)
    {
        void Refuse(
            string errorId,
            Func<ArraySegment<int>, bool> isFaulty,
            string fault,
            string remedy
        )
        {
            string[] shards =
            [
                .. Enumerable
                    .Range(1, run.ShardCount)
                    .Where(shard =>
                        isFaulty(
                            new ArraySegment<int>(
                                copies,
                                run.Before(shard),
                                run.Before(shard + 1) - run.Before(shard)
                            )
                        )
                    )
                    .Select(shard => $"{shard}"),
            ];
            if (shards.Length > 0)
            {
                string subject =
                    shards.Length == 1
                        ? $"Shard {shards[0]} of {run.ShardCount} is"
                        : $"Shards {Phrases.List(shards, 30)} of {run.ShardCount} are";
                throw new LinkageException(errorId, $"{subject} {fault}. {remedy}");
            }
        }

        string again =
            $"Run Get-GenomewideNull again for each, with -Seed {run.Seed} -Replicates "
            + $"{run.Replicates} -ShardCount {run.ShardCount}.";
        Refuse(
            "DuplicateShard",
            shard => shard.Any(count => count > 1),
            "there more than once",
            "Read each shard's file once."
        );
        Refuse("MissingShard", shard => shard.All(count => count == 0), "missing", again);
        Refuse(
            "TruncatedShard",
            shard => shard.Any(count => count == 0),
            "truncated: some replicates are missing",
            again
        );
    }
}

using System.Collections.Concurrent;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// New genotypes with the phenotypes fixed, and the whole multipoint analysis again. Scans of one
/// study share the drop.
/// </summary>
internal sealed class GeneDropResampler : Resampler
{
    private readonly (GeneDropper Dropper, ScanPart[][] Chromosomes)[] studies;

    // One copy of the genotypes for each thread, however many replicates there are.
    private readonly ConcurrentQueue<Family[][]> spareCopies = new();

    public GeneDropResampler(NullRequest request)
        : base(
            request.Method == NullMethod.FixedFounders ? request.Method : NullMethod.GeneDrop,
            request
        ) =>
        studies = [
            .. Parts
                .GroupBy(part => part.Plan.Study)
                .Select(parts =>
                    (
                        new GeneDropper(parts.Key, Method == NullMethod.FixedFounders),
                        parts
                            .GroupBy(part => part.Grid.Chromosome)
                            .Select(chromosome => chromosome.ToArray())
                            .ToArray()
                    )
                ),
        ];

    public static string? Objection(Scan scan) =>
        scan.Study.ImportedPositions is null
            ? null
            : "its IBD was imported, so there are no genotypes to simulate";

    /// <summary>What a method's replicates do in place of the engine, or null if nothing.</summary>
    public static string? OfSampledFamilies(NullMethod method, IEnumerable<ScanSelection> scans)
    {
        int count = scans
            .Select(selection => selection.Scan)
            .SelectMany(scan => scan.Plan.SampledFamilies, (scan, family) => (scan.Study, family))
            .Distinct()
            .Count();
        return count > 0 && method is (NullMethod.GeneDrop or NullMethod.FixedFounders)
            ? $"in {Phrases.Families(count)}, replicates score "
                + "the dropped inheritance itself, blurred to the information of the real markers"
            : null;
    }

    protected override void Raise(double[] maxima, int replicate, Analysis?[] analyses, Work work)
    {
        Family[][] copies = spareCopies.TryDequeue(out Family[][]? spare)
            ? spare
            : [.. studies.Select(study => study.Dropper.CopyFamilies())];
        for (int s = 0; s < studies.Length; s++)
        {
            foreach (ScanPart[] parts in studies[s].Chromosomes)
            {
                work.ThrowIfCancelled();
                Drop(studies[s].Dropper, parts, replicate, copies[s]);
                foreach (ScanPart part in parts)
                {
                    part.Raise(maxima, part.Load(copies[s], analyses, work), analyses, Scale, work);
                }
            }
        }

        spareCopies.Enqueue(copies);
    }

    private void Drop(GeneDropper dropper, ScanPart[] parts, int replicate, Family[] copies)
    {
        int chromosome = parts[0].Grid.Chromosome;
        if (parts.All(part => part.Plan.SampledFamilies.Count == 0))
        {
            dropper.Drop(chromosome, Seed, replicate, copies);
            return;
        }

        // A sampled family is scored from its inheritance, which this slower drop keeps.
        DroppedDescent[] dropped = dropper.Descend(parts.Select(p => p.Grid), Seed, replicate);
        dropper.Follow(chromosome, dropped, copies, family => parts.Any(p => p.Enumerates(family)));
    }
}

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
                studies[s].Dropper.Drop(parts[0].Grid.Chromosome, Seed, replicate, copies[s]);
                foreach (ScanPart part in parts)
                {
                    part.Raise(maxima, part.Load(copies[s], analyses, work), analyses, Scale, work);
                }
            }
        }

        spareCopies.Enqueue(copies);
    }
}

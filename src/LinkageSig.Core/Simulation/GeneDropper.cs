using System.Buffers;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>
/// New genotypes for a study's own pedigrees, map, allele frequencies and pattern of missing data.
/// </summary>
internal sealed class GeneDropper
{
    private readonly Study study;
    private readonly AlleleSampler alleles;
    private readonly bool areLociExact;
    private readonly Dictionary<int, (Chromosome Chromosome, MarkerRun Run)> chromosomes;
    private readonly (Pedigree Pedigree, int[] Pieces, Fingerprint Identity)[] pedigrees;
    private readonly FixedFounders? founders;

    public GeneDropper(Study study, bool fixesFounders = false)
    {
        founders = fixesFounders ? new FixedFounders(study) : null;
        this.study = study;
        alleles = new AlleleSampler(study.Markers);
        areLociExact = study.Markers.All(marker => marker.IsExact);
        chromosomes = study.Chromosomes.ToDictionary(
            c => c.Number,
            c => (c, MarkerRun.Along(study, c))
        );
        pedigrees =
        [
            .. Enumerable
                .Range(0, study.Families.Count)
                .GroupBy(family => study.Families[family].Cluster)
                .Select(pieces =>
                {
                    // Two imports of one file get the same drops, and two cohorts that merely reuse
                    // an id get independent ones.
                    Family first = study.Families[pieces.First()];
                    Fingerprint identity = pieces.Aggregate(
                        default(Fingerprint).Add(pieces.Key),
                        (sum, piece) => study.AddGenotypes(sum, study.Families[piece])
                    );
                    return (first.Origin?.Pedigree ?? first.Pedigree, pieces.ToArray(), identity);
                }),
        ];
    }

    /// <summary>
    /// Copies of the study's families for one thread's <see cref="Drop"/> to overwrite.
    /// </summary>
    public Family[] CopyFamilies() =>
        [
            .. study.Families.Select(family =>
                family with
                {
                    Genotypes = family.Genotypes.WritableCopy(),
                }
            ),
        ];

    /// <summary>
    /// Overwrites one chromosome. The pieces of a split pedigree take their genotypes from one drop
    /// through the whole of it.
    /// </summary>
    public void Drop(int chromosomeNumber, int seed, int replicate, Family[] copies)
    {
        (Chromosome chromosome, MarkerRun run) = chromosomes[chromosomeNumber];
        foreach ((Pedigree pedigree, int[] pieces, Fingerprint identity) in pedigrees)
        {
            ulong key = identity.Add(seed).Add(replicate).Add(chromosomeNumber).Value;
            uint[]? kept = founders?.Draw(pedigree, pieces, chromosome, run.Kind, key);
            if (pieces is [int only] && copies[only].Origin is null)
            {
                GeneFlow.Drop(
                    pedigree,
                    alleles,
                    run,
                    [],
                    key,
                    On(chromosome, copies[only]),
                    chromosome.FirstMarker,
                    kept
                );
            }
            else
            {
                DropThroughOrigin(pedigree, chromosome, run, key, pieces, copies, kept);
            }

            foreach (int piece in pieces)
            {
                Observe(chromosome, On(chromosome, copies[piece]), study.Families[piece], key);
            }
        }
    }

    private static Span<uint> On(Chromosome chromosome, Family family) =>
        family.Genotypes.WritableRun(chromosome.FirstMarker, chromosome.MarkerCount);

    /// <summary>Turns true genotypes into what each locus would show of them.</summary>
    private void Observe(Chromosome chromosome, Span<uint> genotypes, Family real, ulong key)
    {
        ReadOnlySpan<uint> pattern = real.Genotypes.Run(
            chromosome.FirstMarker,
            chromosome.MarkerCount
        );
        if (areLociExact)
        {
            GeneFlow.Observe(genotypes, pattern);
            return;
        }

        // A person who is in several pieces gets the same observation in each.
        int people = real.Pedigree.Count;
        for (int person = 0; person < people; person++)
        {
            RandomStream random = new((long)key, real.Origin?.People[person] ?? person);
            for (int k = 0, at = person; k < chromosome.MarkerCount; k++, at += people)
            {
                int first = GenotypeCode.First(genotypes[at]);
                int second = GenotypeCode.Second(genotypes[at]);
                Marker locus = study.Markers[chromosome.FirstMarker + k];
                genotypes[at] = locus.Observe(first, second, pattern[at], random.NextBits());
            }
        }

        if (founders is not null)
        {
            FixedFounders.Restore(real, chromosome, genotypes);
        }
    }

    private void DropThroughOrigin(
        Pedigree pedigree,
        Chromosome chromosome,
        MarkerRun run,
        ulong key,
        int[] pieces,
        Family[] copies,
        uint[]? kept
    )
    {
        uint[] whole = ArrayPool<uint>.Shared.Rent(pedigree.Count * chromosome.MarkerCount);
        GeneFlow.Drop(pedigree, alleles, run, [], key, whole, chromosome.FirstMarker, kept);
        foreach (int piece in pieces)
        {
            GeneFlow.Gather(
                whole,
                pedigree.Count,
                copies[piece].Origin!.People,
                On(chromosome, copies[piece])
            );
        }

        ArrayPool<uint>.Shared.Return(whole);
    }
}

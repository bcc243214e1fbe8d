using System.Buffers;
using System.Collections.Concurrent;
using LinkageSig.Inheritance;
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
    private readonly FrequencyRecount? recount;
    private readonly ConcurrentDictionary<int, BySex[]> markerPlaces = [];
    private readonly ConcurrentDictionary<
        (Pedigree Pedigree, ChromosomeKind Kind),
        Descent
    > descents = [];

    public GeneDropper(Study study, bool fixesFounders = false)
    {
        founders = fixesFounders ? new FixedFounders(study) : null;
        recount = FrequencyRecount.For(study);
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

    /// <summary>Pedigrees that have the same one get the same drops, in any study.</summary>
    public IEnumerable<Fingerprint> Identities => pedigrees.Select(pedigree => pedigree.Identity);

    /// <summary>
    /// Copies of the study's families for one thread's <see cref="Drop"/> to overwrite.
    /// </summary>
    public Family[] CopyFamilies()
    {
        Marker[]? markers = recount?.CopyMarkers();
        return
        [
            .. study.Families.Select(family =>
                family with
                {
                    Genotypes = family.Genotypes.WritableCopy(),
                    RecountedMarkers = markers,
                }
            ),
        ];
    }

    /// <summary>
    /// Overwrites one chromosome. The pieces of a split pedigree take their genotypes from one drop
    /// through the whole of it.
    /// </summary>
    public void Drop(int chromosomeNumber, int seed, int replicate, Family[] copies)
    {
        foreach ((Pedigree pedigree, int[] pieces, Fingerprint identity) in pedigrees)
        {
            ulong key = KeyOf(identity, seed, replicate, chromosomeNumber);
            Pass(pedigree, pieces, chromosomeNumber, key, [], copies);
        }

        recount?.Apply(chromosomes[chromosomeNumber].Chromosome, copies);
    }

    /// <summary>
    /// The first half of a drop whose inheritance is wanted: [family], as far as some grids on one
    /// chromosome reach. The pieces of a split pedigree get the same object.
    /// </summary>
    public DroppedDescent[] Descend(IEnumerable<Grid> grids, int seed, int replicate)
    {
        (Chromosome chromosome, MarkerRun run) = chromosomes[grids.First().Chromosome];
        double end = Math.Max(chromosome.End, grids.Max(grid => grid.Positions[^1]));
        ChromosomeModel model = study.ModelOf(chromosome.Number);
        var dropped = new DroppedDescent[study.Families.Count];
        foreach ((Pedigree pedigree, int[] pieces, Fingerprint identity) in pedigrees)
        {
            Descent descent = descents.GetOrAdd((pedigree, run.Kind), static key => new Descent(
                key.Pedigree,
                key.Kind
            ));
            ulong key = KeyOf(identity, seed, replicate, chromosome.Number);
            DroppedDescent whole = new(descent, model, (chromosome.Start, end), key);
            Array.ForEach(pieces, piece => dropped[piece] = whole);
        }

        return dropped;
    }

    /// <summary>The second half: the genotypes that go with that inheritance.</summary>
    /// <param name="isRead">By family. The genotypes of others may be left as they were.</param>
    public void Follow(
        int chromosomeNumber,
        DroppedDescent[] dropped,
        Family[] copies,
        Predicate<int>? isRead = null
    )
    {
        BySex[] places = markerPlaces.GetOrAdd(chromosomeNumber, number =>
            Grid.AtEveryMarker(study, number).Places(study)
        );
        foreach ((Pedigree pedigree, int[] pieces, _) in pedigrees)
        {
            DroppedDescent whole = dropped[pieces[0]];
            if (isRead is null || Array.Exists(pieces, isRead))
            {
                Pass(pedigree, pieces, chromosomeNumber, whole.Key, whole.PicksAt(places), copies);
            }

            Array.ForEach(pieces, piece => copies[piece] = copies[piece] with { Dropped = whole });
        }

        if (isRead is null || Enumerable.Range(0, copies.Length).All(family => isRead(family)))
        {
            recount?.Apply(chromosomes[chromosomeNumber].Chromosome, copies);
        }
    }

    private static ulong KeyOf(Fingerprint identity, int seed, int replicate, int chromosome) =>
        identity.Add(seed).Add(replicate).Add(chromosome).Value;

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

    /// <param name="path">As <see cref="GeneFlow.Drop"/> takes it.</param>
    private void Pass(
        Pedigree pedigree,
        int[] pieces,
        int chromosomeNumber,
        ulong key,
        ReadOnlySpan<byte> path,
        Family[] copies
    )
    {
        (Chromosome chromosome, MarkerRun run) = chromosomes[chromosomeNumber];
        uint[]? kept = founders?.Draw(pedigree, pieces, chromosome, run.Kind, key);
        bool isWhole = pieces is [int only] && copies[only].Origin is null;
        uint[]? origin = isWhole
            ? null
            : ArrayPool<uint>.Shared.Rent(pedigree.Count * chromosome.MarkerCount);
        Span<uint> genotypes = origin ?? On(chromosome, copies[pieces[0]]);
        GeneFlow.Drop(pedigree, alleles, run, [], key, genotypes, run.First, kept, path);
        foreach (int piece in pieces)
        {
            Span<uint> own = On(chromosome, copies[piece]);
            if (origin is not null)
            {
                GeneFlow.Gather(origin, pedigree.Count, copies[piece].Origin!.People, own);
            }

            Observe(chromosome, own, study.Families[piece], key);
        }

        if (origin is not null)
        {
            ArrayPool<uint>.Shared.Return(origin);
        }
    }
}

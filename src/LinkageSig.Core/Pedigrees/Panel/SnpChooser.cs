using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>
/// Walks along one chromosome, and takes the best SNP from each short stretch, so that no two loci
/// are in disequilibrium. Where the panel has too few independent SNPs, it forms clusters.
/// </summary>
/// <param name="spacing">The length of a stretch, in cM.</param>
/// <param name="clusterSize">The most SNPs in a locus.</param>
internal sealed class SnpChooser(PanelSample sample, double spacing, int clusterSize)
{
    /// <summary>The effective size of a sample that can show disequilibrium.</summary>
    public const double FewestForDisequilibrium = 30;

    // In cM: how far back disequilibrium is looked for, and how long a cluster may be.
    private const double Reach = 1.5;
    private const double LongestCluster = 0.15;

    // Two SNPs are dependent when r² passes both this and a multiple of its mean by chance.
    private const double HarmlessCorrelation = 0.02;
    private const double TimesChance = 6;
    private const double Redundant = 0.9;

    // A cluster costs more time than a SNP, and rests on more estimates.
    private const double ClusterDiscount = 0.5;
    private const double GoodEnough = 0.9;
    private const int MostExamined = 16;

    private readonly IReadOnlyList<Marker> markers = sample.Study.Markers;
    private readonly SnpMerit merit = new(sample);
    private readonly List<List<int>> loci = [];
    private readonly List<Taken> recent = [];
    private readonly List<(double Promise, int Marker)> candidates = [];
    private readonly Stack<float[]> spareDosages = [];

    /// <returns>The markers of each locus.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IEnumerable<int[]> Along(Chromosome chromosome, Work work)
    {
        int last = chromosome.FirstMarker + chromosome.MarkerCount - 1;
        double end = double.NegativeInfinity;
        double allowance = 0;
        for (int next = chromosome.FirstMarker; next <= last; )
        {
            work.ThrowIfCancelled();

            // What empty stretches leave unused goes to the next, as far as a cluster can hold it.
            double first = markers[next].Position;
            double start = first < end + spacing ? end : first;
            allowance = Math.Min(clusterSize, allowance + 1 + (start - end) / spacing);
            end = start + spacing;
            candidates.Clear();
            for (; next <= last && markers[next].Position < end; next++)
            {
                double offCentre = Math.Abs(markers[next].Position - start - spacing / 2) / spacing;
                candidates.Add((SnpMerit.Promise(markers[next]) * (1 - 0.1 * offCentre), next));
            }

            candidates.RemoveAll(candidate => candidate.Promise == 0);
            candidates.Sort((a, b) => b.CompareTo(a));
            Forget(start - Reach);
            while (allowance >= 1 && TakeBest())
            {
                allowance--;
            }
        }

        return loci.Where(locus => locus.Count > 0).Select(locus => locus.Order().ToArray());
    }

    private void Forget(double before)
    {
        while (recent.Count > 0 && recent[0].Position < before)
        {
            spareDosages.Push(recent[0].Dosages);
            recent.RemoveAt(0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeBest()
    {
        Offer? best = null;
        int examined = 0;
        foreach ((double promise, int marker) in candidates)
        {
            if (best?.Merit >= GoodEnough * promise || examined == MostExamined)
            {
                break;
            }

            float[] dosages = spareDosages.TryPop(out float[]? spare)
                ? spare
                : new float[sample.People.Length];
            double worth = merit.Examine(marker, dosages);
            examined += worth > 0 ? 1 : 0;
            Offer offer = Fit(marker, dosages, worth);
            if (offer.Merit > (best?.Merit ?? 0))
            {
                (best, dosages) = (offer, best?.Dosages!);
            }

            if (dosages is not null)
            {
                spareDosages.Push(dosages);
            }
        }

        if (best is not null)
        {
            Take(best);
        }

        return best is not null;
    }

    /// <summary>What a SNP would add to those already taken, and which it would join.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Offer Fit(int marker, float[] dosages, double worth)
    {
        bool canMeasure = sample.EffectiveSize >= FewestForDisequilibrium;
        double limit = Math.Max(HarmlessCorrelation, TimesChance * sample.ChanceCorrelation);
        double position = markers[marker].Position;
        List<List<int>> joined = [];
        double strongest = 0;
        foreach (Taken taken in recent)
        {
            double r = canMeasure ? TensorPrimitives.Dot<float>(dosages, taken.Dosages) : 0;
            strongest = Math.Max(strongest, r * r);
            bool isDependent = r * r > limit || Math.Abs(position - taken.Position) < spacing / 2;
            if (isDependent && !joined.Contains(taken.Locus))
            {
                joined.Add(taken.Locus);
            }
        }

        if (joined.Count > 0)
        {
            int[] others = [.. joined.SelectMany(locus => locus)];
            bool fits =
                others.Length < clusterSize
                && strongest < Redundant
                && others.All(i => Math.Abs(markers[i].Position - position) <= LongestCluster);
            worth *= fits ? ClusterDiscount * (1 - strongest) : 0;
        }

        return new Offer(marker, worth, dosages, joined);
    }

    private void Take(Offer offer)
    {
        List<int> locus = [offer.Marker, .. offer.Joined.SelectMany(other => other)];
        foreach (Taken taken in recent.Where(taken => offer.Joined.Contains(taken.Locus)))
        {
            taken.Locus = locus;
        }

        offer.Joined.ForEach(other => other.Clear());
        loci.Add(locus);
        recent.Add(new Taken(markers[offer.Marker].Position, offer.Dosages) { Locus = locus });
        candidates.RemoveAll(candidate => candidate.Marker == offer.Marker);
    }

    private sealed record Offer(int Marker, double Merit, float[] Dosages, List<List<int>> Joined);

    private sealed record Taken(double Position, float[] Dosages)
    {
        public required List<int> Locus { get; set; }
    }
}

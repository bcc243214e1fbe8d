using LinkageSig.Pedigrees;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Regions;

/// <summary>What the affected of a family have in common.</summary>
public enum RegionSharing
{
    OneStrand,

    /// <summary>The same two strands, as for a compound heterozygote.</summary>
    BothStrands,

    /// <summary>Two copies of one ancestor's strand.</summary>
    Autozygous,
}

/// <param name="Shared">Which of the shared strands it is, or −1 for neither.</param>
internal sealed record SegmentPiece(Segment Segment, double Start, double End, int Shared);

/// <summary>The stretch at a peak over which a family's affected keep sharing.</summary>
/// <param name="Strands">
/// [stretch − <paramref name="First"/>]: the one or two founder strands that they share there.
/// </param>
/// <param name="Carriers">The typed affected who do, as people of the descent.</param>
/// <param name="First">The first stretch of the path in which they all do.</param>
internal sealed record SharedRegion(
    PeakPlace Place,
    FamilyHaplotypes Haplotypes,
    RegionSharing Sharing,
    int[][] Strands,
    int[] Carriers,
    int[] NonCarriers,
    int[] UnaffectedCarriers,
    int First
)
{
    public int Last => First + Strands.Length - 1;

    /// <summary>The number of the crossover at its start; null at the chromosome's.</summary>
    public int? Opening => First > 0 ? First - 1 : null;

    public int? Closing => Last < Crossovers.Length ? Last : null;

    /// <summary>The nearest marker that lies outside, or else the chromosome's first.</summary>
    public Marker StartMarker =>
        Opening is int crossover ? Crossovers[crossover].Before : MarkerAt(0);

    public Marker EndMarker =>
        Closing is int crossover
            ? Crossovers[crossover].After
            : MarkerAt(Haplotypes.Chromosome.MarkerCount - 1);

    public double Start => StartMarker.Position;

    public double End => EndMarker.Position;

    public int? StartBasePair => Haplotypes.Study.BasePairs.First(Place.Chromosome, Start);

    public int? EndBasePair => Haplotypes.Study.BasePairs.Last(Place.Chromosome, End);

    private Crossover[] Crossovers => Haplotypes.Path.Crossovers;

    /// <summary>
    /// The sharing that takes in the most affected, anywhere in the support interval. Of equals,
    /// the one with the fewest unaffected, then the nearest to the peak, then the longest.
    /// </summary>
    /// <returns>Null if no two affected share anything, and none is autozygous.</returns>
    public static SharedRegion? At(PeakPlace place, FamilyHaplotypes haplotypes)
    {
        CrossoverPath path = haplotypes.Path;
        int top = path.StretchAt(place.Peak.Position);
        int first = path.StretchAt(place.Peak.Start);
        return Enumerable
            .Range(first, path.StretchAt(place.Peak.End) - first + 1)
            .SelectMany(stretch => new SharingSearch(place, haplotypes, stretch).Candidates())
            .OrderByDescending(region => region.Carriers.Length)
            .ThenByDescending(region => region.Sharing == RegionSharing.Autozygous)
            .ThenBy(region => region.UnaffectedCarriers.Length)
            .ThenBy(region => Math.Abs(Math.Clamp(top, region.First, region.Last) - top))
            .ThenByDescending(region => region.End - region.Start)
            .FirstOrDefault();
    }

    /// <summary>Who may have received a bounding crossover, the likeliest first.</summary>
    public string[] BoundBy(int? crossover)
    {
        if (crossover is not int number)
        {
            return [];
        }

        IEnumerable<int> slots = Haplotypes.OtherMeioses(number).Prepend(Crossovers[number].Slot);
        return [.. slots.Select(slot => Haplotypes.IdOf(slot / 2)).Distinct()];
    }

    /// <summary>
    /// Cuts a segment where its strand starts or stops being a shared one. The strands at each end
    /// of the region stay so beyond it, in those who still carry them.
    /// </summary>
    public IEnumerable<SegmentPiece> Pieces(Segment segment)
    {
        int SharedIn(int number) => Array.IndexOf(Strands[number], segment.Strand);

        double start = segment.Start;
        for (int number = 0; number < Strands.Length && start < segment.End; number++)
        {
            bool isLast = number == Strands.Length - 1;
            double end = isLast
                ? segment.End
                : Math.Min(segment.End, Crossovers[First + number].Position);
            if (end > start && (isLast || SharedIn(number) != SharedIn(number + 1)))
            {
                yield return new SegmentPiece(segment, start, end, SharedIn(number));
                start = end;
            }
        }
    }

    private Marker MarkerAt(int number) =>
        Haplotypes.Study.Markers[Haplotypes.Chromosome.FirstMarker + number];

    /// <summary>The ways in which the affected share within one stretch of the path.</summary>
    private sealed class SharingSearch(PeakPlace place, FamilyHaplotypes haplotypes, int stretch)
    {
        private readonly int[] strands = haplotypes.Path.Strands(stretch);
        private readonly int[] affected = WithStatus(place, haplotypes, Trait.Affected);
        private readonly int[] unaffected = WithStatus(place, haplotypes, Trait.Unaffected);

        /// <summary>With no model, sharing both strands may be chance, but autozygosity is not.</summary>
        public IEnumerable<SharedRegion> Candidates()
        {
            IEnumerable<int[]> singles = affected
                .SelectMany(PairOf)
                .Distinct()
                .Select(strand => new[] { strand });
            IEnumerable<int[]> pairs = affected
                .Select(PairOf)
                .DistinctBy(pair => (pair[0], pair[1]));
            IEnumerable<int[]> patterns = place.Mode switch
            {
                ModeOfInheritance.Dominant => singles,
                ModeOfInheritance.Recessive => pairs,
                _ => singles.Concat(pairs.Where(pair => pair[0] == pair[1])),
            };
            return patterns
                .Select(RegionOf)
                .Where(one => one.Carriers.Length > 1 || one.Sharing == RegionSharing.Autozygous);
        }

        private static int[] WithStatus(PeakPlace place, FamilyHaplotypes found, double status) =>
            [.. found.Typed.Where(i => place.StatusOf(found.Family, found.People[i]) == status)];

        private static bool Has(int[] strands, int person, int[] pattern)
        {
            (int paternal, int maternal) = (strands[2 * person], strands[2 * person + 1]);
            return pattern is [int first, int second]
                ? (paternal, maternal) == (first, second) || (maternal, paternal) == (first, second)
                : paternal == pattern[0] || maternal == pattern[0];
        }

        private int[] PairOf(int person) => [.. strands[(2 * person)..(2 * person + 2)].Order()];

        private SharedRegion RegionOf(int[] pattern)
        {
            bool Carries(int person) => Has(strands, person, pattern);

            int[] carriers = [.. affected.Where(Carries)];

            int[][] before = [.. Extend(pattern, carriers, -1).Reverse()];
            RegionSharing sharing = (pattern.Length, pattern.Distinct().Count()) switch
            {
                (2, 2) => RegionSharing.BothStrands,
                (2, 1) when !carriers.All(haplotypes.Descent.IsHemizygous) =>
                    RegionSharing.Autozygous,
                _ => RegionSharing.OneStrand,
            };
            return new SharedRegion(
                place,
                haplotypes,
                sharing,
                [.. before, pattern, .. Extend(pattern, carriers, 1)],
                carriers,
                [.. affected.Except(carriers)],
                [.. unaffected.Where(Carries)],
                stretch - before.Length
            );
        }

        /// <summary>
        /// The shared strands of each further stretch in one direction, while the carriers keep
        /// sharing. A crossover that they all inherit changes the strand's name, and nothing else.
        /// </summary>
        private IEnumerable<int[]> Extend(int[] pattern, int[] carriers, int direction)
        {
            CrossoverPath path = haplotypes.Path;
            bool isAutozygous = pattern is [int one, int other] && one == other;
            for (
                int next = stretch + direction;
                next >= 0 && next <= path.Crossovers.Length;
                next += direction
            )
            {
                (int[] here, int[] there) = (path.Strands(next - direction), path.Strands(next));
                int[]? continued = carriers
                    .SelectMany(person => new[] { 2 * person, 2 * person + 1 })
                    .Where(slot => here[slot] == pattern[0])
                    .Select(slot => new[] { there[slot], there[slot ^ 1] }[..pattern.Length])
                    .Where(heir => !isAutozygous || heir[0] == heir[1])
                    .FirstOrDefault(heir => carriers.All(person => Has(there, person, heir)));
                if (continued is null)
                {
                    yield break;
                }

                pattern = continued;
                yield return pattern;
            }
        }
    }
}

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

/// <summary>The stretch at a peak over which a family's affected keep sharing.</summary>
/// <param name="Strands">The founder strands that they share at the peak: one or two.</param>
/// <param name="Carriers">The typed affected who do, as people of the descent.</param>
/// <param name="First">The first stretch of the path in which they all do.</param>
internal sealed record SharedRegion(
    PeakPlace Place,
    FamilyHaplotypes Haplotypes,
    RegionSharing Sharing,
    int[] Strands,
    int[] Carriers,
    int[] NonCarriers,
    int[] UnaffectedCarriers,
    int First,
    int Last
)
{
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

    /// <summary>"11", or "3 or 4": who received a bounding crossover.</summary>
    public string? BoundBy(int? crossover)
    {
        if (crossover is not int number)
        {
            return null;
        }

        IEnumerable<int> slots = Haplotypes.OtherMeioses(number).Prepend(Crossovers[number].Slot);
        return string.Join(" or ", slots.Select(slot => Haplotypes.IdOf(slot / 2)).Distinct());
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

        private int[] PairOf(int person) => [.. strands[(2 * person)..(2 * person + 2)].Order()];

        private SharedRegion RegionOf(int[] pattern)
        {
            bool Has(int person) =>
                pattern is [int strand]
                    ? PairOf(person).Contains(strand)
                    : PairOf(person).SequenceEqual(pattern);

            int[] carriers = [.. affected.Where(Has)];
            int[] shared = [.. pattern.Distinct()];
            RegionSharing sharing = (pattern.Length, shared.Length) switch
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
                shared,
                carriers,
                [.. affected.Except(carriers)],
                [.. unaffected.Where(Has)],
                Extend(pattern, carriers, -1),
                Extend(pattern, carriers, 1)
            );
        }

        /// <summary>
        /// The farthest stretch in one direction up to which the carriers keep sharing. A crossover
        /// above them all changes the strand's name, and nothing else.
        /// </summary>
        private int Extend(int[] pattern, int[] carriers, int direction)
        {
            // [strand of the pattern][carrier]: the slots that hold it.
            int[][][] holders = Array.ConvertAll(pattern, strand =>
                Array.ConvertAll(carriers, person =>
                    new[] { 2 * person, 2 * person + 1 }.Where(s => strands[s] == strand).ToArray()
                )
            );

            // Someone with two copies of a dominant strand needs only one.
            bool AllShare(int[][] slots, int[] there) =>
                pattern.Length == 1
                    ? slots[0].Any(lead => slots.All(own => own.Any(s => there[s] == there[lead])))
                    : slots.All(own => own.All(s => there[s] == there[slots[0][0]]));

            int reached = stretch;
            while (
                reached + direction >= 0
                && reached + direction <= haplotypes.Path.Crossovers.Length
                && holders.All(slots =>
                    AllShare(slots, haplotypes.Path.Strands(reached + direction))
                )
            )
            {
                reached += direction;
            }

            return reached;
        }
    }
}

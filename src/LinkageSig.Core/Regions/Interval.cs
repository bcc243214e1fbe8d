using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>Base pairs from 1, with both ends included.</summary>
internal readonly record struct BasePairRange(int Start, int End)
{
    public bool Holds(int basePair) => basePair >= Start && basePair <= End;
}

/// <summary>Where to look for the gene behind a peak.</summary>
/// <param name="Reach">The bounds, with any margin that the evidence has not ruled out.</param>
/// <param name="Families">Those whose evidence it is.</param>
internal sealed record Interval(
    PeakPlace Place,
    string Name,
    BasePairRange Bounds,
    BasePairRange Reach,
    IReadOnlyList<Family> Families
)
{
    /// <summary>
    /// A peak's 1-LOD support interval. A crossover makes the LOD fall at once, somewhere between
    /// two scanned positions, so the reach goes on to the next position on each side.
    /// </summary>
    public static Interval Of(PeakPlace place)
    {
        double[] scanned = place.Peak.Curve.Positions;
        double before = scanned.LastOrDefault(at => at < place.Peak.Start, place.Peak.Start);
        double after = scanned.FirstOrDefault(at => at > place.Peak.End, place.Peak.End);
        return new Interval(
            place,
            place.Peak.Curve.Analysis,
            Between(place, place.Peak.Start, place.Peak.End),
            ReachBetween(place, before, after),
            place.Study.Families
        );
    }

    public static Interval Of(SharedRegion region) =>
        new(
            region.Place,
            region.Haplotypes.Family.Id,
            Between(region.Place, region.Start, region.End),
            ReachBetween(region.Place, region.Start, region.End),
            [region.Haplotypes.Family]
        );

    private static BasePairRange Between(PeakPlace place, double start, double end)
    {
        PhysicalMap map = place.Study.BasePairs;
        return
            (map.First(place.Chromosome, start), map.Last(place.Chromosome, end))
                is (int first, int last)
            ? new BasePairRange(first, last)
            : throw new LinkageException(
                "NoBasePairs",
                $"The map of chromosome {place.Study.NameOf(place.Chromosome)} has no base pairs. "
                    + "Import the study from a VCF or PLINK files, or with a map that has them."
            );
    }

    /// <summary>Past the last marker, nothing bounds an interval but the chromosome's end.</summary>
    private static BasePairRange ReachBetween(PeakPlace place, double start, double end)
    {
        Chromosome chromosome = place.Study.ChromosomeNumbered(place.Chromosome);
        (int first, int last) = Between(place, start, end);
        return new(
            start <= chromosome.Start ? 1 : first,
            end >= chromosome.End ? int.MaxValue : last
        );
    }
}

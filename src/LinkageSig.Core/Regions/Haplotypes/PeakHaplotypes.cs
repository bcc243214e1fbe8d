using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>One family's haplotypes at a peak.</summary>
/// <param name="Region">Null if its affected share nothing there.</param>
internal sealed record PeakHaplotypes(
    PeakPlace Place,
    FamilyHaplotypes Haplotypes,
    SharedRegion? Region
)
{
    /// <summary>Those that reach into the support interval or the shared region.</summary>
    public IEnumerable<Segment> Segments =>
        Haplotypes.Segments.Where(segment =>
            segment.End >= Math.Min(Place.Peak.Start, Region?.Start ?? Place.Peak.Start)
            && segment.Start <= Math.Max(Place.Peak.End, Region?.End ?? Place.Peak.End)
        );

    /// <param name="engine">Null for that of the scan.</param>
    public static PeakHaplotypes[] Find(
        PeakPlace place,
        IReadOnlyList<Family> families,
        Work work,
        EngineOptions? engine = null
    ) =>
        Array.ConvertAll(
            HaplotypeFinder.Find(
                place.Study,
                place.Chromosome,
                families,
                engine ?? place.Scan.Plan.Options.Engine,
                work
            ),
            haplotypes => new PeakHaplotypes(place, haplotypes, SharedRegion.At(place, haplotypes))
        );

    /// <summary>Warns of the families that have none.</summary>
    public static SharedRegion[] Regions(PeakPlace place, PeakHaplotypes[] found, Work work)
    {
        if (place.Affection is null)
        {
            throw new LinkageException(
                "NotAffectionStatus",
                $"A shared region is that of the affected, but the peak is of {place.Peak.Curve.Analysis}, "
                    + "whose trait is quantitative."
            );
        }

        string[] without =
        [
            .. found.Where(one => one.Region is null).Select(one => one.Haplotypes.Family.Id),
        ];
        if (without.Length > 0)
        {
            work.Warn(
                $"In {Phrases.Families(without.Length)}, no typed affected people share at this peak: "
                    + $"{Phrases.List(without)}."
            );
        }

        return [.. found.Select(one => one.Region).OfType<SharedRegion>()];
    }

    /// <summary>Whether it carries a strand of the affected, within their region.</summary>
    public bool IsShared(Segment segment) =>
        Region is not null
        && Region
            .Pieces(segment)
            .Any(piece =>
                piece.Shared >= 0 && piece.End > Region.Start && piece.Start < Region.End
            );
}

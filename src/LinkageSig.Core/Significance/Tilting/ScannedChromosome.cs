using LinkageSig.Pedigrees;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance.Tilting;

/// <summary>All that the piped scans cover of one chromosome.</summary>
/// <param name="Share">Of the points on chromosomes of its kind.</param>
internal sealed record ScannedChromosome(ScanPart[] Parts, ChromosomeKind Kind, double Share)
{
    public int Points => Parts.Sum(part => part.Grid.Positions.Length);

    public static ScannedChromosome[] Of(ScanPart[] parts)
    {
        ScannedChromosome[] all =
        [
            .. parts
                .GroupBy(part => part.Grid.Chromosome)
                .Select(own => own.ToArray())
                .Select(own => new ScannedChromosome(own, own[0].Plan.KindOf(own[0].Grid), 0)),
        ];
        double PointsOf(ChromosomeKind kind) => all.Where(c => c.Kind == kind).Sum(c => c.Points);
        return Array.ConvertAll(all, c => c with { Share = c.Points / PointsOf(c.Kind) });
    }

    public double ChanceUnder(Proposal proposal) => proposal.Kind == Kind ? Share : 0;
}

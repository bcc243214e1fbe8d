using System.Collections.Concurrent;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Resampling;
using LinkageSig.Simulation;

namespace LinkageSig.Significance.Tilting;

/// <summary>One way to draw a replicate: on a chromosome of one kind, with one tilt or none.</summary>
/// <param name="Tilts">Null for a plain draw.</param>
internal sealed record Proposal(ChromosomeKind Kind, ITilts? Tilts = null, int Tilt = 0);

/// <summary>One simulated chromosome.</summary>
/// <param name="Chromosome">Its place among those that were scanned.</param>
/// <param name="Densities">
/// [proposal]: its chance of choosing this chromosome, times how much likelier it makes these data
/// than they are without linkage.
/// </param>
internal sealed record TiltedDraw(int Chromosome, double Maximum, double[] Densities);

/// <summary>
/// Drops genes along one chromosome, tilted toward linkage at one of its positions, and scans it.
/// A replicate depends only on the seed, its number and the proposal.
/// </summary>
internal sealed class TiltedDropper
{
    // Beyond this a weight is 0 to every purpose, and sums of densities stay finite.
    private const double MostRatio = 1e280;

    private readonly int seed;
    private readonly StatisticScale scale;
    private readonly Analysis[] analyses;
    private readonly Dictionary<Study, GeneDropper> droppers;
    private readonly Dictionary<(int Selection, ChromosomeKind Kind), ITilts> tilts;
    private readonly ScannedChromosome[] chromosomes;
    private readonly ConcurrentQueue<Dictionary<Study, Family[]>> spareCopies = new();

    private TiltedDropper(
        NullRequest request,
        ScanPart[] parts,
        Dictionary<Study, GeneDropper> droppers,
        Dictionary<(int, ChromosomeKind), ITilts> tilts
    )
    {
        (seed, scale) = (request.Seed, Resampler.ScaleOf(request));
        (this.droppers, this.tilts) = (droppers, tilts);
        analyses = [.. request.Scans.Select(selection => selection.Scan.Analysis)];
        chromosomes = ScannedChromosome.Of(parts);
        List<Proposal> proposals = [];
        foreach (
            IGrouping<ChromosomeKind, ScannedChromosome> alike in chromosomes.GroupBy(c => c.Kind)
        )
        {
            IEnumerable<ITilts> offered = alike.SelectMany(Sites).Select(site => site.Tilts);
            proposals.Add(new Proposal(alike.Key));
            proposals.AddRange(
                offered
                    .Distinct()
                    .SelectMany(
                        each => Enumerable.Range(0, each.Count),
                        (each, tilt) => new Proposal(alike.Key, each, tilt)
                    )
            );
        }

        Proposals = proposals;
    }

    public IReadOnlyList<Proposal> Proposals { get; }

    public IReadOnlyList<ScannedChromosome> Chromosomes => chromosomes;

    /// <summary>Null where the scans must have plain draws.</summary>
    public static TiltedDropper? For(NullRequest request, Work work)
    {
        ScanPart[] parts = ScanPart.Of(request.Scans);
        Dictionary<Study, GeneDropper> droppers = parts
            .Select(part => part.Plan.Study)
            .Distinct()
            .ToDictionary(study => study, study => new GeneDropper(study));

        // Two imports of one family share their drops, and a tilt of one would part them.
        Fingerprint[] pedigrees =
        [
            .. droppers.Values.SelectMany(each => each.Identities.Distinct()),
        ];
        if (pedigrees.Distinct().Count() < pedigrees.Length)
        {
            return null;
        }

        Dictionary<(int, ChromosomeKind), ITilts> tilts = [];
        IEnumerable<(int, ChromosomeKind)> forms = parts.SelectMany(
            part => part.Members,
            (part, member) => (member.Selection, part.Plan.KindOf(part.Grid))
        );
        foreach ((int selection, ChromosomeKind kind) in forms.Distinct())
        {
            if (TiltCatalog.For(request.Scans, selection, kind, work) is not { } found)
            {
                return null;
            }

            tilts[(selection, kind)] = found;
        }

        return new TiltedDropper(request, parts, droppers, tilts);
    }

    /// <summary>Any number of threads may call at once.</summary>
    /// <param name="mixture">[proposal]: its chance of being used.</param>
    public TiltedDraw Draw(int replicate, double[] mixture, Work work)
    {
        (int chosen, Dictionary<Study, Family[]> copies) = Simulate(replicate, mixture);
        TiltedDraw draw = Scan(chosen, copies, work);
        spareCopies.Enqueue(copies);
        return draw;
    }

    /// <summary>The chromosome that a draw chooses, and its data.</summary>
    /// <param name="typesAll">Whether sampled families get genotypes too, which no draw reads.</param>
    public (int Chosen, Dictionary<Study, Family[]> Copies) Simulate(
        int replicate,
        double[] mixture,
        bool typesAll = false
    )
    {
        RandomStream random = new(seed, replicate);
        Proposal proposal = Proposals[Choose(mixture, random)];
        int chosen = Choose(Array.ConvertAll(chromosomes, c => c.ChanceUnder(proposal)), random);
        ScannedChromosome chromosome = chromosomes[chosen];
        Dictionary<Study, Family[]> copies = spareCopies.TryDequeue(out var spare)
            ? spare
            : droppers.ToDictionary(each => each.Key, each => each.Value.CopyFamilies());
        foreach (IGrouping<Study, ScanPart> parts in chromosome.Parts.GroupBy(p => p.Plan.Study))
        {
            GeneDropper dropper = droppers[parts.Key];
            DroppedDescent[] dropped = dropper.Descend(parts.Select(p => p.Grid), seed, replicate);
            if (
                Sites(chromosome).FirstOrDefault(site => site.Tilts == proposal.Tilts) is { } site
                && parts.Contains(site.Part)
            )
            {
                int point = site.Points[random.Next(site.Points.Length)];
                site.Tilts.Bend(proposal.Tilt, site.Part.Grid.Positions[point], dropped, random);
            }

            bool IsRead(int family) => typesAll || parts.Any(part => part.Enumerates(family));
            dropper.Follow(parts.First().Grid.Chromosome, dropped, copies[parts.Key], IsRead);
        }

        return (chosen, copies);
    }

    private static int Choose(double[] chances, RandomStream random)
    {
        double left = random.NextDouble() * chances.Sum();
        int last = Array.FindLastIndex(chances, chance => chance > 0);
        int index = 0;
        while (index < last && (left -= chances[index]) >= 0)
        {
            index++;
        }

        return index;
    }

    private TiltedDraw Scan(int chosen, Dictionary<Study, Family[]> copies, Work work)
    {
        ScannedChromosome chromosome = chromosomes[chosen];
        double maximum = double.NegativeInfinity;
        Dictionary<ITilts, double[]> meanRatios = [];
        foreach (IGrouping<ScanPart, Site> sites in Sites(chromosome).GroupBy(site => site.Part))
        {
            ChromosomeData data = sites.Key.Load(copies[sites.Key.Plan.Study], analyses, work);
            foreach (Site site in sites)
            {
                (ScanPoint[] points, double[][] ratios) = site.Tilts.Evaluate(data, work);
                Analysis analysis = analyses[site.Selection];
                double highest = site.Points.Max(i =>
                    ScanSelection.Level(analysis, points[i], scale)
                );
                maximum = Math.Max(maximum, highest);
                meanRatios[site.Tilts] = Array.ConvertAll(ratios, ratio =>
                    Mean(ratio, site.Points)
                );
            }
        }

        // A tilt of a scan that has no points on this chromosome leaves it plain.
        double Density(Proposal proposal) =>
            chromosome.ChanceUnder(proposal)
            * (
                proposal.Tilts is { } own && meanRatios.TryGetValue(own, out double[]? means)
                    ? means[proposal.Tilt]
                    : 1
            );
        return new TiltedDraw(chosen, maximum, [.. Proposals.Select(Density)]);
    }

    private static double Mean(double[] ratios, int[] points)
    {
        double sum = 0;
        foreach (int point in points)
        {
            sum += double.IsNaN(ratios[point]) ? 0 : Math.Min(ratios[point], MostRatio);
        }

        return sum / points.Length;
    }

    private IEnumerable<Site> Sites(ScannedChromosome chromosome) =>
        chromosome.Parts.SelectMany(
            part => part.Members,
            (part, member) =>
                new Site(
                    part,
                    member.Selection,
                    member.Points,
                    tilts[(member.Selection, part.Plan.KindOf(part.Grid))]
                )
        );

    /// <summary>The points of one scan on one chromosome.</summary>
    private sealed record Site(ScanPart Part, int Selection, int[] Points, ITilts Tilts);
}

using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// The size where a family is sampled, which is too slow to repeat on every chromosome of a
/// thousand genomes.
/// </summary>
/// <remarks>
/// Each genome is first scored as gene dropping scores it, from its inheritance. That gives the
/// null distribution, whose own size is known. The sampler is then run on the markers of the
/// chromosomes that scored highest, and of a random few of the rest, and the verdicts that it
/// changes are weighted by the inverse of that chance (Horvitz and Thompson, 1952).
/// </remarks>
internal sealed class ScreenedSize
{
    // So many chromosomes for each genome are sampled for certain, and as many again by chance.
    private const double CertainPerGenome = 0.075;

    private readonly Trial trial;
    private readonly ScanPlan plan;
    private readonly GeneDropper dropper;

    public ScreenedSize(Trial trial, StudySource source)
    {
        this.trial = trial;
        plan = new ScanPlan(source(0, trial.Run.Work), new ScanOptions(), trial.Run.Work);
        dropper =
            plan.SampledFamilies.Count > 0
                ? new GeneDropper(plan.Study)
                : throw new InvalidOperationException($"{trial.Name} has no sampled family.");
    }

    private Analysis Analysis => plan.Analyses.Single();

    public MeasuredSize Measure()
    {
        // The first genome also matches the replicates to the markers, so it goes alone.
        Scan first = ScoreInheritance(0, trial.Run.Work);
        Scored[][] genomes = trial.Each<Scored[]>(
            (genome, work) =>
                [
                    .. ScoreInheritance(genome, work)
                        .Chromosomes.Select(along => new Scored(genome, along.Grid, Top(along))),
                ]
        );
        double[] maxima = Array.ConvertAll(genomes, genome => genome.Max(each => each.Level));
        (Scored Chromosome, double Weight)[] chosen = [.. Choose(genomes.SelectMany(all => all))];
        double[] sampled = trial.Run.Each(
            $"{trial.Name}, {chosen.Length} chromosomes",
            chosen.Length,
            (index, work) => Sample(chosen[index].Chromosome, work)
        );

        Ceiling ceiling = Ceiling.For(
            NullMethod.GeneDrop,
            [ScanSelection.Whole(first)],
            StatisticScale.ChiSquare,
            trial.Run.Work
        );
        Estimate Size(double alpha)
        {
            bool Rejects(double level) =>
                maxima.Count(other => SampledNull.Reaches(other, ceiling.Tie(level)))
                <= alpha * maxima.Length;
            double Change((Scored Chromosome, double Weight) each, double level) =>
                each.Weight * ((Rejects(level) ? 1 : 0) - (Rejects(each.Chromosome.Level) ? 1 : 0));

            // A change matters only in a genome that has no other significant chromosome.
            double nominal = Run.Share(maxima, Rejects).Value;
            double scale = (1 - nominal) / maxima.Length;
            double[] changes = [.. chosen.Zip(sampled, Change)];
            return new(
                nominal + scale * changes.Sum(),
                scale * Math.Sqrt(changes.Sum(change => change * change))
            );
        }

        return new(
            Analysis.Statistic,
            $"{NullMethod.GeneDrop}, screened",
            [.. PipelineSize.Alphas.Select(Size)]
        );
    }

    private IEnumerable<(Scored, double)> Choose(IEnumerable<Scored> chromosomes)
    {
        RandomStream random = new(trial.Seed);
        double certain = CertainPerGenome * trial.Studies;
        foreach ((int rank, Scored each) in chromosomes.OrderByDescending(c => c.Level).Index())
        {
            double chance = Math.Min(1, Math.Pow(certain / (rank + 1), 2));
            if (random.NextDouble() < chance)
            {
                yield return (each, 1 / chance);
            }
        }
    }

    private Scan ScoreInheritance(int genome, Work work)
    {
        Family[] copies = dropper.CopyFamilies();
        ChromosomeScan Score(Grid grid)
        {
            Drop(genome, grid, copies);
            ChromosomeData data = plan.Load(grid, copies, ScanDetail.StatisticOnly, work);
            return Analysis.Evaluate(data, ScanDetail.StatisticOnly, work);
        }

        return new Scan(plan, Analysis, [.. plan.Grids.Select(Score)]);
    }

    private double Sample(Scored chromosome, Work work)
    {
        Family[] copies = dropper.CopyFamilies();
        Drop(chromosome.Genome, chromosome.Grid, copies);
        Family[] typed = Array.ConvertAll(copies, copy => copy with { Dropped = null });
        ChromosomeData Load(Sampling sampling, ScanDetail detail, Work own) =>
            plan.Load(chromosome.Grid, typed, detail, own, sampling);
        return Top(SampledScan.Run([Analysis], Load, work)[0]);
    }

    private void Drop(int genome, Grid grid, Family[] copies) =>
        dropper.Follow(grid.Chromosome, dropper.Descend([grid], trial.Seed, genome), copies);

    private static double Top(ChromosomeScan along) => along.Points.Max(point => point.ChiSquare);

    private sealed record Scored(int Genome, Grid Grid, double Level);
}

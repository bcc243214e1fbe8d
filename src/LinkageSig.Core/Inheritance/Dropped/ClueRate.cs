using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>The rate of clues that leaves a family's sharing as uncertain as its markers do.</summary>
/// <param name="Information">The share of the variance of pairwise IBD that the markers explain.</param>
/// <param name="Doubt">As <see cref="PickChances.Doubt"/>, at that rate.</param>
internal sealed record ClueRate(double Rate, double Information, double Doubt)
{
    // From no clue in a genome to one at nearly every marker.
    private const double Lowest = 1e-7;
    private const double Highest = 50;
    private const int Halvings = 10;

    // Chains start afresh until their chromosomes add up to this many cM, within a limit.
    private const double WantedLength = 600;
    private const int MostTrials = 24;
    private const int SettlingSweeps = 4;
    private const int DropsInTrial = 4;
    private const int Positions = 64;

    /// <summary>
    /// Two independent draws given the data differ by twice the variance that the data leave. That
    /// is measured with real chains, and then met with clues by bisection.
    /// </summary>
    /// <param name="chromosomes">All of one kind.</param>
    /// <param name="people">Those whose sharing matters.</param>
    public static ClueRate Match(
        IReadOnlyList<Chromosome> chromosomes,
        Func<int, ClueSites> sitesOf,
        int[] people,
        long seed,
        Work work
    )
    {
        double length = Math.Max(1, chromosomes.Average(chromosome => chromosome.Length));
        var trials = new Trial[(int)Math.Clamp(Math.Ceiling(WantedLength / length), 2, MostTrials)];
        work.For(trials.Length, t =>
        {
            Chromosome chosen = chromosomes[(2 * t + 1) * chromosomes.Count / (2 * trials.Length)];
            trials[t] = new Trial(chosen, sitesOf(chosen.Number), people, seed + t, work);
        });
        (double Discord, double Doubt) With(double rate)
        {
            work.ThrowIfCancelled();
            (double Discord, double Doubt)[] each = [.. trials.SelectMany(t => t.With(rate))];
            return (each.Average(one => one.Discord), each.Average(one => one.Doubt));
        }

        double real = trials.Average(trial => trial.RealDiscord);
        (double low, double high) = (Lowest, Highest);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = With(middle).Discord > real ? (middle, high) : (low, middle);
        }

        double blind = With(Lowest).Discord;
        return new ClueRate(high, real < blind ? 1 - real / blind : 0, With(high).Doubt);
    }

    /// <summary>One chromosome: two real chains, and some dropped paths.</summary>
    private sealed class Trial
    {
        private readonly ClueSites sites;
        private readonly (int First, int Second)[] pairs;
        private readonly BySex[] grid;
        private readonly (byte[] Picks, long Key)[] drops;

        public Trial(Chromosome chromosome, ClueSites sites, int[] people, long seed, Work work)
        {
            this.sites = sites;
            FamilyLoci loci = sites.Loci;
            pairs = [.. loci.Descent.Pedigree.VaryingPairs(people)];
            double[] positions =
            [
                .. Enumerable
                    .Range(0, Positions)
                    .Select(i => chromosome.Start + chromosome.Length * (i + 0.5) / Positions),
            ];
            grid = Array.ConvertAll(positions, loci.Model.Locate);

            RandomStream random = new(seed);
            GridBridge bridge = new(loci, positions);
            DescentSampler sampler = new(loci, new BlockPlanner(loci.Descent, loci.Typed), work);
            PickRows Chain()
            {
                PickRows path = sampler.Start(random);
                for (int sweep = 0; sweep < SettlingSweeps; sweep++)
                {
                    sampler.Sweep(path, random);
                }

                PickRows atGrid = new(Positions, loci.Descent.SlotCount);
                bridge.Draw(path, random, atGrid, ..);
                return atGrid;
            }

            (byte[], long) Drop(int _)
            {
                (double, double) span = (chromosome.Start, chromosome.End);
                DroppedDescent dropped = new(loci.Descent, loci.Model, span, random.NextBits());
                return (dropped.PicksAt(sites.Places), (long)random.NextBits());
            }

            RealDiscord = Discord(Chain(), Chain());
            drops = [.. Enumerable.Range(0, DropsInTrial).Select(Drop)];
        }

        public double RealDiscord { get; }

        /// <summary>[drop].</summary>
        public IEnumerable<(double Discord, double Doubt)> With(double rate)
        {
            foreach ((byte[] picks, long key) in drops)
            {
                PickChances chances = sites.Observe(picks, rate, grid, slot => new(key, slot));
                RandomStream random = new(key, -1);
                yield return (
                    Discord(chances.Draw(1, random)[0], chances.Draw(1, random)[0]),
                    chances.Doubt(sites.Seen)
                );
            }
        }

        /// <summary>The squared differences in shared strands, over pairs and positions.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Discord(PickRows one, PickRows other)
        {
            GridStrands a = new(sites.Loci.Descent, one);
            GridStrands b = new(sites.Loci.Descent, other);
            static Vector256<ushort> Shared(GridStrands strands, int first, int second, int point)
            {
                var (pp, pm, mp, mm) = strands.Match(first, second, point);
                return pp + pm + mp + mm;
            }

            double sum = 0;
            foreach ((int first, int second) in pairs)
            {
                for (int point = 0; point < Positions; point += Vector256<ushort>.Count)
                {
                    Vector256<ushort> gap =
                        Shared(a, first, second, point) - Shared(b, first, second, point);
                    sum += Vector256.Dot(gap, gap);
                }
            }

            return sum;
        }
    }
}

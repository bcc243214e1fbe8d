using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// A trait locus in a family of any size, by peeling. Threads may share it, and each makes its own
/// <see cref="TraitLikelihood"/>.
/// </summary>
/// <remarks>
/// Where loops make peeling too dear, the eldest meioses are drawn at random, and the rest peeled.
/// </remarks>
internal sealed class TraitPeeler
{
    // Ranks of the largest table: for what is done once, and for what is done at every position.
    private const int WidthOnce = 18;
    private const int WidthOften = 9;

    // Draws of the eldest meioses go on until they are worth this many equal ones.
    private const int EffectiveDraws = 2000;
    private const int MostDraws = 1 << 14;
    private const int PicksAtOnce = 4;

    private readonly int drawnOnce;
    private readonly List<ulong[]> draws = [];
    private readonly double[] cumulative;

    /// <param name="penetrances">As in <see cref="TraitRatio"/>.</param>
    public TraitPeeler(Descent descent, double frequency, double[][] penetrances, Work work)
    {
        Descent = descent;
        Observed =
        [
            .. Enumerable
                .Range(0, penetrances.Length)
                .Where(person => penetrances[person].Any(chance => chance != 1)),
        ];
        Loci = new TwoAlleleLoci(Observed.Length, LaneElimination.LaneCount);
        Loci.Frequencies(0).Fill((float)(1 - frequency));
        Loci.Frequencies(1).Fill((float)frequency);
        foreach ((int i, int person) in Observed.Index())
        {
            for (int copies = 0; copies < 3; copies++)
            {
                Loci.Likelihoods(i, copies).Fill((float)penetrances[person][copies]);
            }
        }

        TraitLikelihood likelihood = new(this);
        drawnOnce = FewestToDraw(likelihood, WidthOnce);
        DrawnOften = FewestToDraw(likelihood, WidthOften);
        double[] logs = DrawEldest(likelihood, drawnOnce, work);
        double largest = logs.Max();
        cumulative = Array.ConvertAll(logs, log => Math.Exp(log - largest));
        for (int i = 1; i < cumulative.Length; i++)
        {
            cumulative[i] += cumulative[i - 1];
        }

        LogUnlinked = double.IsFinite(largest)
            ? largest + Math.Log(cumulative[^1] / cumulative.Length)
            : double.NegativeInfinity;
    }

    public TraitPeeler(TraitRatio ratio, Work work)
        : this(ratio.Group.Descent, ratio.Frequency, ratio.Penetrances, work) { }

    public Descent Descent { get; }

    /// <summary>The people whose phenotype says something.</summary>
    public int[] Observed { get; }

    /// <summary>The trait, in every lane.</summary>
    public TwoAlleleLoci Loci { get; }

    /// <summary>How many of the eldest meioses must be fixed for peeling to be quick.</summary>
    public int DrawnOften { get; }

    /// <summary>log P(phenotypes).</summary>
    public double LogUnlinked { get; }

    public bool IsPossible => double.IsFinite(LogUnlinked);

    /// <summary>
    /// What a likelihood ratio is multiplied by when a chain is left out, along with its share of
    /// the draws behind <see cref="LogUnlinked"/>. A jackknife then covers their error too.
    /// </summary>
    public double RatioWithout(int? chain)
    {
        if (chain is not int own || drawnOnce == 0)
        {
            return 1;
        }

        int share = cumulative.Length / Sampling.Chains;
        double theirs =
            cumulative[(own + 1) * share - 1] - (own == 0 ? 0 : cumulative[own * share - 1]);
        double others = Math.Max(cumulative[^1] - theirs, 1e-9 * cumulative[^1]);
        return cumulative[^1] / others * (Sampling.Chains - 1) / Sampling.Chains;
    }

    /// <summary>Draws an inheritance vector at the trait locus, given the phenotypes.</summary>
    /// <param name="picks">[slot], as <see cref="Descent.Trace"/> takes them.</param>
    public void Draw(TraitLikelihood likelihood, RandomStream random, Span<byte> picks)
    {
        int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[^1]);
        ulong[] row = [.. draws[Math.Min(found < 0 ? ~found : found, draws.Count - 1)]];
        int[] meioses = Descent.Meioses;
        Span<float> weights = stackalloc float[1 << PicksAtOnce];
        Array.Fill(likelihood.Chances, Vector512.Create(0.5f));
        for (int done = drawnOnce; done < meioses.Length; done += PicksAtOnce)
        {
            ReadOnlySpan<int> free = meioses.AsSpan(
                done,
                Math.Min(PicksAtOnce, meioses.Length - done)
            );
            ReadOnlySpan<Vector512<float>> table = likelihood.Compute(row, done, free);
            for (int state = 0; state < table.Length; state++)
            {
                weights[state] = table[state][0];
            }

            int chosen = Roulette.Spin(weights[..table.Length], random);
            for (int bit = 0; bit < free.Length; bit++)
            {
                PickRows.Set(row, free[bit], chosen >> bit & 1);
            }
        }

        picks.Clear();
        foreach (int slot in meioses)
        {
            picks[slot] = (byte)PickRows.Pick(row, slot);
        }
    }

    private static double Effective(double[] logs)
    {
        double largest = logs.Max();
        double[] weights = Array.ConvertAll(logs, log => Math.Exp(log - largest));
        double sum = weights.Sum();
        return double.IsFinite(largest) ? sum * sum / TensorPrimitives.SumOfSquares(weights) : 0;
    }

    private ulong[] RandomRow(RandomStream random) =>
        [
            .. Enumerable
                .Range(0, PickRows.WordsFor(Descent.SlotCount))
                .Select(_ => random.NextBits()),
        ];

    private int FewestToDraw(TraitLikelihood likelihood, int width)
    {
        const int Trials = 4;
        RandomStream random = new(0);
        bool IsTooWide(int drawn) =>
            Enumerable
                .Range(0, Trials)
                .Any(_ => likelihood.Width(RandomRow(random), drawn) > width);

        int count = 0;
        while (count < Descent.Meioses.Length && IsTooWide(count))
        {
            count = Math.Min(count + 2, Descent.Meioses.Length);
        }

        return count;
    }

    /// <returns>[draw]: log P(phenotypes | its picks).</returns>
    private double[] DrawEldest(TraitLikelihood likelihood, int drawn, Work work)
    {
        RandomStream random = new(0);
        List<double> logs = [];
        Array.Fill(likelihood.Chances, Vector512.Create(0.5f));
        do
        {
            work.ThrowIfCancelled();
            draws.Add(RandomRow(random));
            logs.Add(likelihood.Log(likelihood.Compute(draws[^1], drawn, [])[0], 0));
        } while (drawn > 0 && !IsEnough());

        return [.. logs];

        bool IsEnough() =>
            logs.Count % 64 == 0 && (logs.Count >= MostDraws || IsPrecise(Effective([.. logs])));

        bool IsPrecise(double effective) =>
            1 / effective - 1.0 / logs.Count <= 1.0 / EffectiveDraws;
    }
}

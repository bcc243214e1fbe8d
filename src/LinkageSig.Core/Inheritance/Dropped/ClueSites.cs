using System.Runtime.CompilerServices;
using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Dropped;

/// <summary>
/// One family's markers on one chromosome, as places where a meiosis may give a clue: show its pick
/// outright. Given the clues, meioses are independent, so no chain need be run.
/// </summary>
internal sealed class ClueSites
{
    // [locus]: the heterozygosities of those before it, each times its share of called genotypes.
    private readonly double[] cumulative;

    public ClueSites(FamilyLoci loci)
    {
        Loci = loci;
        Places = Array.ConvertAll(loci.Positions, loci.Model.Locate);
        cumulative = new double[loci.Count + 1];
        for (int locus = 0; locus < loci.Count; locus++)
        {
            ReadOnlySpan<uint> genotypes = loci.GenotypesAt(locus);
            double called = genotypes.Length - genotypes.Count(GenotypeCode.Missing);
            double heterozygosity = 1 - loci.Markers[locus].Frequencies.Sum(q => q * q);
            cumulative[locus + 1] =
                cumulative[locus] + heterozygosity * called / Math.Max(1, genotypes.Length);
        }

        HashSet<int> people = [.. loci.Descent.Pedigree.WithAncestors(loci.Typed)];
        Seen = [.. loci.Descent.Meioses.Where(slot => people.Contains(slot / 2))];
    }

    public FamilyLoci Loci { get; }

    /// <summary>[locus].</summary>
    public BySex[] Places { get; }

    /// <summary>The meioses that lead to someone who is typed. The rest give no clues.</summary>
    public int[] Seen { get; }

    /// <summary>Draws the clues to a path, and gives what they say along a grid.</summary>
    /// <param name="path">[locus × slots + slot].</param>
    /// <param name="rate">A locus of weight h gives a clue with chance 1 − exp(−rate × h).</param>
    /// <param name="streamOf">By slot.</param>
    public PickChances Observe(
        byte[] path,
        double rate,
        BySex[] grid,
        Func<int, RandomStream> streamOf
    )
    {
        Descent descent = Loci.Descent;
        PickChances chances = new(descent, grid.Length);
        foreach (int slot in descent.Meioses.Except(Seen))
        {
            chances[slot].Fill(0.5f);
        }

        foreach (int slot in Seen)
        {
            Follow(slot, path, rate, grid, streamOf(slot), chances[slot]);
        }

        return chances;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(
        int slot,
        byte[] path,
        double rate,
        BySex[] grid,
        RandomStream random,
        Span<float> chances
    )
    {
        bool isMaternal = Loci.Descent.IsMaternal(slot);
        int slots = Loci.Descent.SlotCount;
        double OnOwnMap(BySex place) => isMaternal ? place.Female : place.Male;

        // ±(1 − 2θ): how far a clue leans a position to the second slot, on Haldane's map.
        double Lean(int locus, double place) =>
            locus < 0 || locus == Places.Length
                ? 0
                : (2 * path[locus * slots + slot] - 1)
                    * Math.Exp(-Math.Abs(place - OnOwnMap(Places[locus])) / 50);

        int before = -1;
        int after = NextClue(0, rate, random);
        for (int point = 0; point < grid.Length; point++)
        {
            double place = OnOwnMap(grid[point]);
            while (after < Places.Length && OnOwnMap(Places[after]) <= place)
            {
                (before, after) = (after, NextClue(after + 1, rate, random));
            }

            (double left, double right) = (Lean(before, place), Lean(after, place));
            double second = (1 + left) * (1 + right);
            double total = second + (1 - left) * (1 - right);
            chances[point] = total > 0 ? (float)(second / total) : 0.5f;
        }
    }

    /// <returns>One past the last locus where there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextClue(int locus, double rate, RandomStream random)
    {
        double reach = cumulative[locus] + random.NextExponential() / rate;
        while (locus < Places.Length && cumulative[locus + 1] < reach)
        {
            locus++;
        }

        return locus;
    }
}

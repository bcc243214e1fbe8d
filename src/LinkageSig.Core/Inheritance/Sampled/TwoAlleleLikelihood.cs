using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// P(what is seen | descent) at 16 loci with two alleles, summed over the alleles of a
/// <see cref="StrandGraph"/>. It serves SNPs, with or without errors, and a trait. For one thread.
/// </summary>
internal sealed class TwoAlleleLikelihood(Descent descent, StrandGraph graph)
{
    // The largest table then takes 256 MB.
    private const int MostWidth = 22;

    private readonly LaneElimination sum = new(2 * descent.SlotCount);

    /// <summary>[slot]: the chance that a summed meiosis passes on the second slot.</summary>
    public Lanes[] Chances { get; } = new Lanes[descent.SlotCount];

    /// <summary>No one's likelihood is taken to be below this.</summary>
    public float Floor { get; set; }

    /// <summary>The likelihoods are this power of two times what was returned.</summary>
    public Vector512<int> Exponent => sum.Exponent;

    /// <param name="free">The slots of the free meioses.</param>
    /// <returns>[their picks, the first as the lowest bit].</returns>
    public ReadOnlySpan<Lanes> Compute(TwoAlleleLoci loci, int firstLocus, ReadOnlySpan<int> free)
    {
        Build(loci, firstLocus, free);
        ReadOnlySpan<Lanes> table = sum.Run(MostWidth);
        return table.IsEmpty
            ? throw new LinkageException(
                "FamilyTooLarge",
                $"A family of {descent.Pedigree.Count} people has so many loops that even one "
                    + "inheritance vector's likelihood cannot be summed. Cut it first, with "
                    + "Split-LinkageStudy."
            )
            : table;
    }

    /// <summary>The cost of <see cref="Compute"/> is about two to this power.</summary>
    public int Width(TwoAlleleLoci loci)
    {
        Build(loci, 0, []);
        return sum.Width();
    }

    /// <summary>The natural logarithm of one lane of an entry of the latest table.</summary>
    public double Log(Lanes entry, int lane) =>
        Math.Log(entry[lane]) + Exponent[lane] * Math.Log(2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Build(TwoAlleleLoci loci, int locus, ReadOnlySpan<int> free)
    {
        // The free picks are the first variables, and the strands' alleles follow.
        int first = free.Length;
        sum.Reset(first, first + graph.StrandCount);
        Lanes common = loci.FrequenciesFrom(locus, 0);
        Lanes other = loci.FrequenciesFrom(locus, 1);
        for (int strand = 0; strand < graph.StrandCount; strand++)
        {
            if (graph.IsFounding[strand])
            {
                sum.Multiply(first + strand, common, other);
            }
        }

        Lanes floor = Vector512.Create(Floor);
        int[] people = graph.Observed;
        for (int i = 0; i < people.Length; i++)
        {
            sum.Multiply(
                first + graph.StrandIn[2 * people[i]],
                first + graph.StrandIn[2 * people[i] + 1],
                Vector512.MaxNative(floor, loci.LikelihoodsFrom(locus, i, 0)),
                Vector512.MaxNative(floor, loci.LikelihoodsFrom(locus, i, 1)),
                Vector512.MaxNative(floor, loci.LikelihoodsFrom(locus, i, 2))
            );
        }

        foreach (Fork fork in graph.Forks)
        {
            (int child, int left, int right) = (
                first + fork.Strand,
                first + fork.First,
                first + fork.Second
            );
            if (graph.Roles[fork.Slot] == MeiosisRole.Summed)
            {
                Transmit(sum.Add([child, left, right]), Chances[fork.Slot]);
            }
            else
            {
                Span<Lanes> byPick = sum.Add([child, left, right, free.IndexOf(fork.Slot)]);
                Transmit(byPick, Lanes.Zero);
                Transmit(byPick[8..], Lanes.One);
            }
        }
    }

    /// <summary>P(child's allele | the parent's two), at [child + 2 × first + 4 × second].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transmit(Span<Lanes> table, Lanes chanceOfSecond)
    {
        table[7] = table[0] = Lanes.One;
        table[6] = table[1] = Lanes.Zero;
        table[5] = table[2] = chanceOfSecond;
        table[4] = table[3] = Lanes.One - chanceOfSecond;
    }
}

using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>What a likelihood at one locus does with a meiosis.</summary>
internal enum MeiosisRole : byte
{
    /// <summary>Takes its pick from the inheritance vector.</summary>
    Fixed,

    /// <summary>Gives a value for each of its two picks.</summary>
    Free,

    /// <summary>Averages over its two picks.</summary>
    Summed,

    /// <summary>Ignores the parent, as if the slot held a founder's strand.</summary>
    Cut,
}

/// <summary>The strand in a slot whose meiosis is not fixed, and the two that it may copy.</summary>
internal readonly record struct Fork(int Slot, int Strand, int First, int Second);

/// <summary>
/// The founder allele graph of Sobel and Lange (1996), with some meioses left open. Its nodes are
/// the strands that reach the observed people, so the untyped generations cost nothing.
/// </summary>
internal sealed class StrandGraph
{
    private readonly int[] source;
    private readonly bool[] hasMeiosis;
    private readonly bool[] isObserved;
    private readonly bool[] reaches;
    private readonly int[] copied;
    private readonly Fork[] forks;
    private int forkCount;

    public StrandGraph(Descent descent, int[] observed)
    {
        (source, hasMeiosis, Observed) = (descent.Source, descent.HasMeiosis, observed);
        int slots = descent.SlotCount;
        isObserved = new bool[slots];
        foreach (int person in observed)
        {
            isObserved[2 * person] = isObserved[2 * person + 1] = true;
        }

        reaches = new bool[slots];
        copied = new int[slots];
        forks = new Fork[slots];
        Roles = new MeiosisRole[slots];
        StrandIn = new int[slots];
        IsFounding = new bool[slots];
        Deciding = new ulong[PickRows.WordsFor(slots)];
    }

    public int[] Observed { get; }

    /// <summary>[slot]. It is <see cref="MeiosisRole.Fixed"/> where there is no meiosis.</summary>
    public MeiosisRole[] Roles { get; }

    public int StrandCount { get; private set; }

    /// <summary>[slot], for those that reach an observed person.</summary>
    public int[] StrandIn { get; }

    /// <summary>[strand]: whether its allele comes from the population, and not by a fork.</summary>
    public bool[] IsFounding { get; }

    /// <summary>Parents' come before their children's.</summary>
    public ReadOnlySpan<Fork> Forks => forks.AsSpan(0, forkCount);

    /// <summary>A mask of the fixed meioses on which the graph depends.</summary>
    public ulong[] Deciding { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(ReadOnlySpan<ulong> picks)
    {
        const int Open = -1;
        const int Founding = -2;
        isObserved.CopyTo(reaches, 0);
        Array.Clear(Deciding);
        for (int slot = source.Length - 1; slot >= 0; slot--)
        {
            if (!reaches[slot])
            {
                continue;
            }

            int from = source[slot];
            MeiosisRole role = Roles[slot];
            if (from == slot || role == MeiosisRole.Cut)
            {
                copied[slot] = Founding;
            }
            else if (role != MeiosisRole.Fixed)
            {
                reaches[from] = reaches[from + 1] = true;
                copied[slot] = Open;
            }
            else
            {
                if (hasMeiosis[slot])
                {
                    from += PickRows.Pick(picks, slot);
                    Deciding[slot >> 6] |= 1UL << slot;
                }

                reaches[from] = true;
                copied[slot] = from;
            }
        }

        int strands = forkCount = 0;
        for (int slot = 0; slot < source.Length; slot++)
        {
            if (!reaches[slot])
            {
                continue;
            }

            int from = copied[slot];
            if (from == Open)
            {
                int first = StrandIn[source[slot]];
                int second = StrandIn[source[slot] + 1];
                if (first == second)
                {
                    StrandIn[slot] = first;
                    continue;
                }

                forks[forkCount++] = new Fork(slot, strands, first, second);
            }

            if (from >= 0)
            {
                StrandIn[slot] = StrandIn[from];
            }
            else
            {
                IsFounding[strands] = from == Founding;
                StrandIn[slot] = strands++;
            }
        }

        StrandCount = strands;
    }
}

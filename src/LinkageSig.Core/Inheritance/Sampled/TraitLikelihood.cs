using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>P(phenotypes | descent) under a <see cref="TraitPeeler"/>, for one thread.</summary>
internal sealed class TraitLikelihood
{
    private readonly TraitPeeler trait;
    private readonly StrandGraph graph;
    private readonly TwoAlleleLikelihood likelihood;

    public TraitLikelihood(TraitPeeler trait)
    {
        this.trait = trait;
        graph = new StrandGraph(trait.Descent, trait.Observed);
        likelihood = new TwoAlleleLikelihood(trait.Descent, graph);
    }

    /// <inheritdoc cref="TwoAlleleLikelihood.Chances"/>
    public Lanes[] Chances => likelihood.Chances;

    /// <summary>A mask of the fixed meioses on which the latest table depends.</summary>
    public ulong[] Deciding => graph.Deciding;

    /// <summary>P(phenotypes | one inheritance vector) / P(phenotypes).</summary>
    /// <param name="picks">[slot].</param>
    public double Ratio(ReadOnlySpan<byte> picks)
    {
        Span<ulong> row = stackalloc ulong[PickRows.WordsFor(picks.Length)];
        foreach (int slot in trait.Descent.Meioses)
        {
            PickRows.Set(row, slot, picks[slot]);
        }

        return Ratio(Compute(row, trait.Descent.Meioses.Length, [])[0], 0);
    }

    /// <summary>One lane of an entry of the latest table, over P(phenotypes).</summary>
    public double Ratio(Lanes entry, int lane) => Math.Exp(Log(entry, lane) - trait.LogUnlinked);

    /// <inheritdoc cref="TwoAlleleLikelihood.Log"/>
    public double Log(Lanes entry, int lane) => likelihood.Log(entry, lane);

    /// <summary>
    /// Fixes so many of the eldest meioses, and averages over the rest by their
    /// <see cref="Chances"/>, except for some that are free.
    /// </summary>
    /// <returns>[picks of the free meioses].</returns>
    public ReadOnlySpan<Lanes> Compute(ReadOnlySpan<ulong> row, int eldest, ReadOnlySpan<int> free)
    {
        Trace(row, eldest, free);
        return likelihood.Compute(trait.Loci, 0, free);
    }

    /// <inheritdoc cref="TwoAlleleLikelihood.Width"/>
    public int Width(ReadOnlySpan<ulong> row, int eldest)
    {
        Trace(row, eldest, []);
        return likelihood.Width(trait.Loci);
    }

    private void Trace(ReadOnlySpan<ulong> row, int eldest, ReadOnlySpan<int> free)
    {
        int[] meioses = trait.Descent.Meioses;
        for (int i = 0; i < meioses.Length; i++)
        {
            graph.Roles[meioses[i]] = i < eldest ? MeiosisRole.Fixed : MeiosisRole.Summed;
        }

        foreach (int slot in free)
        {
            graph.Roles[slot] = MeiosisRole.Free;
        }

        graph.Trace(row);
    }
}

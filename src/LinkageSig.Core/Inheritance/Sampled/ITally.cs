using LinkageSig.Inheritance.Dropped;
using LinkageSig.Numerics;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>What one chain has seen along a grid.</summary>
internal interface ITally<TSelf>
    where TSelf : ITally<TSelf>
{
    /// <summary>How far some chains are from agreeing. At 1 or less they may stop.</summary>
    static abstract double Disagreement(TSelf[] chains);

    /// <summary>The positions that need more than the chains' own draws.</summary>
    static virtual int[] Doubtful(TSelf[] chains, int strictness) => [];

    void Record(PickRows path, RandomStream random);

    /// <summary>Records what a replicate's clues say, in place of a chain's paths.</summary>
    /// <param name="draws">So many vectors are enough for a mean.</param>
    void Record(PickChances chances, int draws, RandomStream random);

    /// <summary>Looks closely at some positions, starting from a path.</summary>
    void Examine(Examination what, PickRows path, RandomStream random, Work work) { }
}

/// <param name="Points">Places in the grid.</param>
/// <param name="Steps">Of annealing at each.</param>
internal sealed record Examination(int[] Points, int Steps, BlockPlanner Planner);

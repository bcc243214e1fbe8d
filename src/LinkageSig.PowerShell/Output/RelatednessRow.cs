using LinkageSig.Pedigrees;

namespace LinkageSig;

/// <summary>Two people's kinship by the pedigree, and by their genotypes.</summary>
public sealed class RelatednessRow
{
    private readonly JudgedPair pair;
    private readonly PairJudge judge;

    internal RelatednessRow(JudgedPair pair, PairJudge judge) =>
        (this.pair, this.judge) = (pair, judge);

    public string Family1 => pair.One.Family;

    public string Person1 => pair.One.Person.Id;

    public string Family2 => pair.Other.Family;

    public string Person2 => pair.Other.Person.Id;

    public double ExpectedKinship => pair.Relation.Kinship;

    /// <summary>Empty when neither is heterozygous where both are typed.</summary>
    public double? Kinship => IsEstimable ? pair.Kinship : null;

    public double? Ibd0 => IsEstimable ? judge.Ibd0(pair.Counts, pair.Relation) : null;

    public RelatednessVerdict Verdict => pair.Verdict;

    private bool IsEstimable => pair.Counts.Heterozygous > 0;
}

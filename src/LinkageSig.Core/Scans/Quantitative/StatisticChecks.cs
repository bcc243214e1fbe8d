using LinkageSig.Pedigrees;
using static LinkageSig.Scans.Quantitative.QuantitativeAnalyses;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Refuses a quantitative statistic where it is not defined, and warns where it is not to be
/// trusted.
/// </summary>
internal static class StatisticChecks
{
    public static void RefuseOptions(Statistic statistic, QuantitativeOptions options, bool joint)
    {
        const string Others = "VarianceComponents and the two Haseman–Elston statistics have one";
        bool hasDominanceForm =
            IsHasemanElston(statistic) || statistic == Statistic.VarianceComponents;
        string? fault = statistic switch
        {
            _ when joint && !IsHasemanElston(statistic) =>
                $"has no -Joint form. Score, RobustScore, {Others}",
            _ when options.AllRelatives && !IsHasemanElston(statistic) =>
                "has no -AllRelatives form, which is for the two Haseman–Elston statistics",
            _ when options.Dominance && !hasDominanceForm => $"has no -Dominance form. {Others}",
            Statistic.StudentT when options.Variances.Count > 0 =>
                "cannot take -Variance, because its variance depends on the degrees of "
                    + "freedom that it estimates",
            _ when FitsLocus(statistic) && options.Heritabilities.Contains(0) =>
                "cannot take -Heritability 0, which leaves no variance for a locus. Regression can",
            _ => null,
        };
        if (fault is not null)
        {
            throw new LinkageException("OptionMismatch", $"{statistic} {fault}.");
        }
    }

    public static void RefuseIdleMoments(
        IReadOnlyList<Statistic> statistics,
        QuantitativeOptions options
    )
    {
        if (options.Skewnesses.Count + options.Kurtoses.Count > 0 && !statistics.Any(UsesMoments))
        {
            throw new LinkageException(
                "OptionNotUsed",
                "This scan would ignore -Skewness and -Kurtosis, which can serve only "
                    + "HigherMoment and RobustHigherMoment."
            );
        }
    }

    public static void CheckSuitability(Statistic statistic, VarianceModel model, Work work)
    {
        string? robust = statistic switch
        {
            Statistic.VarianceComponents => nameof(Statistic.RobustLrt),
            Statistic.Wald => nameof(Statistic.RobustWald),
            Statistic.Score => nameof(Statistic.RobustScore),
            _ => null,
        };
        if (robust is not null)
        {
            model.Phenotypes.WarnIfNotNormal(statistic, $"{robust} or RobustHigherMoment", work);
        }

        if (
            model.Population.IsFixed
            && (robust is not null || statistic is Statistic.HigherMoment or Statistic.StudentT)
        )
        {
            work.Warn(
                $"The pointwise p-values of {statistic} assume a random sample. If the "
                    + "families were selected for their phenotypes, use Regression."
            );
        }

        if (statistic == Statistic.SibshipScore)
        {
            string[] others =
            [
                .. model
                    .Families.Where(family => !IsSibship(family))
                    .Select(family => family.Family.Id),
            ];
            if (others.Length > 0)
            {
                throw new LinkageException(
                    "NotSibships",
                    "SibshipScore is for full sibs, without inbreeding or identical twins, "
                        + "and other relatives are measured in "
                        + $"{Phrases.Families(others.Length)}: {Phrases.List(others)}. Use "
                        + "Regression, or Split-LinkageStudy -Nuclear."
                );
            }
        }
    }

    public static void CheckClusters(Analysis analysis, Study study, Work work)
    {
        bool isSandwich = analysis.Statistic is Statistic.RobustLrt or Statistic.RobustWald;
        if (
            !isSandwich
            && analysis.Statistic != Statistic.RobustScore
            && !IsHasemanElston(analysis.Statistic)
        )
        {
            return;
        }

        ClusterCheck.RequireSeveral(
            analysis.Name,
            ClusterCheck.Group(study, analysis.Families).Length,
            isSandwich,
            analysis.Traits.Count > 1
                ? "VarianceComponents and Score do not need many."
                : "RobustHigherMoment and HigherMoment do not need many.",
            work
        );
    }

    /// <summary>
    /// Whether the pairs' sharing is pairwise independent with one variance. Measured parents do no
    /// harm.
    /// </summary>
    private static bool IsSibship(Relatives family)
    {
        Pedigree pedigree = family.Family.Pedigree;
        return !family.HasInbred
            && family.VaryingPairs.TrueForAll(pair => pedigree.AreFullSibs(pair.First, pair.Second))
            && family
                .VaryingPairs.DistinctBy(pair =>
                    Pedigree.PairIndex(
                        pedigree.FirstTwin(pair.First),
                        pedigree.FirstTwin(pair.Second)
                    )
                )
                .Count() == family.VaryingPairs.Count;
    }
}

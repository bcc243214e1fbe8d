using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Prepares the quantitative statistics of one call. Those of one trait share its model and its
/// null fit.
/// </summary>
internal static class QuantitativeAnalyses
{
    public static Statistic DefaultStatistic(Study study, bool joint, Work work)
    {
        if (joint)
        {
            return Statistic.VarianceComponents;
        }

        if (study.ImportedPositions is null)
        {
            return Statistic.RobustHigherMoment;
        }

        work.Warn(
            "The default statistic, RobustHigherMoment, needs markers. With imported IBD "
                + "the scan uses HigherMoment. Choose with -Statistic."
        );
        return Statistic.HigherMoment;
    }

    public static IEnumerable<Analysis> Prepare(
        Study study,
        IReadOnlyList<int> traits,
        IReadOnlyList<Statistic> statistics,
        ScanOptions options,
        Work work
    )
    {
        QuantitativeOptions chosen = options.Quantitative;
        foreach (Statistic statistic in statistics)
        {
            StatisticChecks.RefuseOptions(statistic, chosen, options.Joint);
            if (
                study.ImportedPositions is not null
                && statistic is Statistic.Regression or Statistic.RobustHigherMoment
            )
            {
                throw new LinkageException(
                    "NeedsGenotypes",
                    $"{statistic} needs the covariance of IBD between pairs given the "
                        + "markers, which an IBD file does not hold. Import the markers without "
                        + "-IbdPath, or use HigherMoment, RobustScore or RobustLrt."
                );
            }
        }

        StatisticChecks.RefuseIdleMoments(statistics, chosen);
        VarianceModel[] models = Models(study, traits, chosen, work);
        foreach (VarianceModel model in models)
        {
            CheckFamilies(model.Phenotypes, model.Families, work);
            SelectedSampleCheck.Warn(model, work);
            if (chosen.Dominance)
            {
                Relatives.RefuseInbred(model.Families, "-Dominance");
            }
        }

        Analysis Joint(Statistic statistic) =>
            new HasemanElstonAnalysis(
                statistic,
                models,
                chosen.Dominance,
                chosen.AllRelatives,
                work
            );
        Analysis[] analyses = options.Joint
            ? [.. statistics.Select(Joint)]
            : [.. models.SelectMany(model => OfOneTrait(model, statistics, chosen, work))];
        Array.ForEach(analyses, analysis => StatisticChecks.CheckClusters(analysis, study, work));
        OutlierCheck.Warn(analyses, work);
        return analyses;
    }

    public static VarianceModel[] Models(
        Study study,
        IReadOnlyList<int> traits,
        QuantitativeOptions options,
        Work work
    ) =>
        [
            .. traits.Select(
                (trait, place) =>
                    VarianceModel.Of(
                        Phenotypes.Of(study, trait, options, work),
                        options,
                        options.PopulationOf(place, traits.Count),
                        work
                    )
            ),
        ];

    /// <summary>
    /// Refuses a trait for which no family can show linkage, and names the families that could if
    /// they had genotypes.
    /// </summary>
    public static void CheckFamilies(Phenotypes trait, IReadOnlyList<Relatives> families, Work work)
    {
        bool usesMarkers = trait.Study.Markers.Count > 0 && trait.Study.ImportedPositions is null;
        ILookup<bool, string> byTyped = families
            .Where(family => family.VaryingPairs.Count > 0)
            .ToLookup(
                family => !usesMarkers || family.Family.Genotypes.Any,
                family => family.Family.Id
            );
        if (!byTyped.Contains(true))
        {
            throw new LinkageException(
                "NoInformativeFamilies",
                byTyped.Count == 0
                    ? $"No family can show linkage of '{trait.Name}'. That takes two measured "
                        + "relatives other than parent and child or identical twins."
                    : $"No family that could show linkage of '{trait.Name}' has any genotypes."
            );
        }

        if (byTyped.Contains(false))
        {
            work.Warn(
                $"'{trait.Name}': only the null model uses "
                    + $"{Phrases.Families(byTyped[false].Count())} with no genotypes: "
                    + $"{Phrases.List(byTyped[false])}."
            );
        }
    }

    public static bool IsHasemanElston(Statistic statistic) =>
        statistic is Statistic.HasemanElston or Statistic.HasemanElstonOriginal;

    public static bool UsesMoments(Statistic statistic) =>
        statistic is Statistic.HigherMoment or Statistic.RobustHigherMoment;

    public static bool FitsLocus(Statistic statistic) =>
        statistic
            is Statistic.VarianceComponents
                or Statistic.RobustLrt
                or Statistic.StudentT
                or Statistic.Wald
                or Statistic.RobustWald;

    private static IEnumerable<Analysis> OfOneTrait(
        VarianceModel model,
        IReadOnlyList<Statistic> statistics,
        QuantitativeOptions options,
        Work work
    )
    {
        NullFit? normal = null;
        foreach (Statistic statistic in statistics)
        {
            StatisticChecks.CheckSuitability(statistic, model, work);
            if (IsHasemanElston(statistic))
            {
                yield return new HasemanElstonAnalysis(
                    statistic,
                    [model],
                    options.Dominance,
                    options.AllRelatives,
                    work
                );
                continue;
            }

            NullFit fit =
                statistic == Statistic.StudentT
                    ? NullFit.Of(model with { IsStudent = true }, work)
                    : normal ??= NullFit.Of(model, work);
            if (FitsLocus(statistic) && fit.Parameters[fit.Model.FirstVariance + 1] == 0)
            {
                work.Warn(
                    $"'{model.Phenotypes.Name}' has an estimated heritability of 0. "
                        + $"{statistic} takes a locus's variance out of the heritable part, so "
                        + "its LOD scores will be low and its p-values too large."
                );
            }

            QuantitativeAnalysis analysis = FitsLocus(statistic)
                ? new LikelihoodAnalysis(statistic, fit, options.Dominance, work)
                : new ScoreAnalysis(statistic, fit, work);
            InformationCheck.WarnIfTooSmall(analysis, work);
            yield return analysis;
        }
    }
}

using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Parametric;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Scans;

/// <summary>Pairs traits with statistics, and names the class behind each statistic.</summary>
internal static class AnalysisCatalog
{
    /// <summary>For autosomes with one map.</summary>
    public static List<Analysis> Prepare(Study study, ScanOptions options, Work work) =>
        Prepare(
            new InheritanceSource(study.Analysed(work), ChromosomeKind.Autosome, options.Engine),
            options,
            work
        );

    public static List<Analysis> Prepare(
        InheritanceSource inheritance,
        ScanOptions options,
        Work work
    )
    {
        Study study = inheritance.Study;
        int[] traits = ChooseTraits(study, options, work);
        bool IsAffection(int trait) => study.Traits[trait].Kind == TraitKind.Affection;
        Statistic sharing = study.ImportedPositions is null ? Statistic.NplAll : Statistic.NplPairs;
        Statistic[] statistics =
            options.Statistics.Count > 0
                ? [.. options.Statistics.Distinct()]
                :
                [
                    .. traits
                        .Select(IsAffection)
                        .Distinct()
                        .Select(isAffection =>
                            isAffection
                                ? sharing
                                : QuantitativeAnalyses.DefaultStatistic(study, options.Joint, work)
                        ),
                ];
        RefuseMismatches(study, traits, statistics, options.Joint);
        RefuseIdleOptions(
            options.Npl.Given,
            statistics.Any(statistic => statistic is Statistic.NplAll or Statistic.NplPairs),
            "NplAll and NplPairs"
        );
        RefuseIdleOptions(
            options.Parametric.Given,
            statistics.Contains(Statistic.Parametric),
            "-Statistic Parametric"
        );
        RefuseIdleOptions(
            options.Quantitative.Given,
            !statistics.All(NeedsAffection),
            "the statistics for a quantitative trait"
        );

        List<Analysis> analyses = [];
        foreach (int trait in traits.Where(IsAffection))
        {
            analyses.AddRange(
                statistics
                    .Where(NeedsAffection)
                    .Select(statistic => OfAffection(inheritance, trait, statistic, options, work))
            );
        }

        int[] measured = [.. traits.Where(trait => !IsAffection(trait))];
        List<Statistic> quantitative =
        [
            .. statistics.Where(statistic => !NeedsAffection(statistic)),
        ];
        if (options.Joint && quantitative.FindAll(JointAnalysis.Covers) is [_, ..] joint)
        {
            analyses.AddRange(JointAnalysis.Prepare(study, measured, joint, options, work));
            quantitative.RemoveAll(JointAnalysis.Covers);
        }

        if (quantitative.Count > 0)
        {
            analyses.AddRange(
                QuantitativeAnalyses.Prepare(study, measured, quantitative, options, work)
            );
        }

        analyses.ForEach(analysis => analysis.Label = options.Label);
        return analyses;
    }

    public static Analysis OfAffection(
        InheritanceSource inheritance,
        int trait,
        Statistic statistic,
        ScanOptions options,
        Work work
    )
    {
        Study study = inheritance.Study;
        return statistic switch
        {
            Statistic.Parametric => new ParametricAnalysis(inheritance, trait, options, work),
            Statistic.TriangleAsp when inheritance.Kind == ChromosomeKind.X => new XSibPairAnalysis(
                study,
                trait,
                AffectedSibPairs.Find(study, trait, options.Triangle.Weighting, work)
            ),
            Statistic.TriangleAsp => TriangleAnalysis.Prepare(study, trait, options, work),
            _ => NplAnalysis.Prepare(inheritance, trait, statistic, options, work),
        };
    }

    public static bool NeedsAffection(Statistic statistic) =>
        statistic
            is Statistic.NplAll
                or Statistic.NplPairs
                or Statistic.Parametric
                or Statistic.TriangleAsp;

    private static void RefuseIdleOptions(IEnumerable<string> given, bool applies, string users)
    {
        if (!applies && given.Any())
        {
            throw new LinkageException(
                "OptionNotUsed",
                $"This scan would ignore {string.Join(" and ", given)}, which can serve "
                    + $"only {users}. Choose with -Trait and -Statistic."
            );
        }
    }

    private static int[] ChooseTraits(Study study, ScanOptions options, Work work)
    {
        if (options.Traits.Count > 0)
        {
            int[] named = [.. options.Traits.Select(study.TraitIndex)];
            return named.Distinct().Count() == named.Length
                ? named
                : throw new LinkageException(
                    "DuplicateTrait",
                    $"-Trait names a trait twice: {string.Join(", ", options.Traits)}."
                );
        }

        int[] OfKind(TraitKind kind) =>
            [
                .. Enumerable
                    .Range(0, study.Traits.Count)
                    .Where(trait => study.Traits[trait].Kind == kind),
            ];
        int[] affections = OfKind(TraitKind.Affection),
            quantities = OfKind(TraitKind.Quantitative);
        int[] chosen =
            options.Joint ? quantities
            : options.Statistics.Count == 0 ? [.. affections.Concat(quantities).Take(1)]
            :
            [
                .. affections.Take(options.Statistics.Any(NeedsAffection) ? 1 : 0),
                .. quantities.Take(options.Statistics.All(NeedsAffection) ? 0 : 1),
            ];
        if (chosen.Length == 0)
        {
            throw new LinkageException(
                "NoTrait",
                $"The study has no trait that suits this scan. It has: {study.DescribeTraits()}."
            );
        }

        work.Explain(
            "No -Trait was given, so the scan is of "
                + $"{Phrases.List(chosen.Select(trait => study.Traits[trait].Name))}. The study "
                + $"has: {study.DescribeTraits()}."
        );
        return chosen;
    }

    private static void RefuseMismatches(
        Study study,
        int[] traits,
        Statistic[] statistics,
        bool joint
    )
    {
        bool Suits(Statistic statistic, int trait) =>
            study.Traits[trait].Kind switch
            {
                TraitKind.Affection => NeedsAffection(statistic) && !joint,
                TraitKind.Categorical => false,
                _ => !NeedsAffection(statistic),
            };

        foreach (
            Statistic statistic in statistics.Where(statistic =>
                !traits.Any(trait => Suits(statistic, trait))
            )
        )
        {
            string need =
                !NeedsAffection(statistic) ? "needs a quantitative trait"
                : joint ? "has no -Joint form"
                : "needs an affection status";
            throw new LinkageException(
                "TraitMismatch",
                $"{statistic} {need}. The study has: {study.DescribeTraits()}."
            );
        }

        foreach (
            int trait in traits.Where(trait =>
                !statistics.Any(statistic => Suits(statistic, trait))
            )
        )
        {
            throw new LinkageException(
                "TraitMismatch",
                $"'{study.Traits[trait].Name}' cannot be analysed by "
                    + $"{string.Join(" or ", statistics)}. The study has: "
                    + $"{study.DescribeTraits()}."
            );
        }
    }
}

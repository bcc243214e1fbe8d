using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Laws;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>
/// The families whose sharing among the affected can vary, in groups that have one law.
/// </summary>
internal sealed class NplSample
{
    public NplSample(
        InheritanceSource inheritance,
        int trait,
        Statistic statistic,
        ScanOptions options,
        FamilyScreen screen,
        Work work
    )
    {
        Study study = inheritance.Study;
        options.Npl.Check(study);
        screen.Drop(family => options.Npl.WeightOf(study.Families[family]) == 0, "a weight of 0");
        screen.Drop(family => !CanShare(study.Families[family], trait), "fewer than two affected");
        screen.DropUntyped();

        ShapeGroup[] groups = inheritance.Group(screen.Remaining.Select(RoleOf));
        ScoreLaw[] laws = inheritance.Laws(groups, SharingScore.Of(statistic), work);
        HashSet<int> constant =
        [
            .. groups.Where((_, g) => laws[g].IsConstant).SelectMany(group => group.Families),
        ];
        screen.Drop(constant.Contains, "affected people whose sharing cannot vary");
        screen.Report(
            OtherStatistics.Advice(study, trait, statistic, family =>
                Array.BinarySearch(screen.Remaining, family) < 0
                && options.Npl.WeightOf(study.Families[family]) > 0
            )
        );
        Families = screen.Remaining;

        // Weights are scaled to a mean square of 1, so that δ does not depend on their units.
        (ShapeGroup Group, ScoreLaw Law)[] varying =
        [
            .. groups.Zip(laws).Where(pair => !pair.Second.IsConstant),
        ];
        double squares = varying.Sum(each =>
            each.Group.Members.Length * each.Group.Weight * each.Group.Weight
        );
        double unit = Math.Sqrt(squares / Families.Length);
        Scores = Array.ConvertAll(varying, each => new WeightedScore(
            each.Group,
            each.Law,
            each.Group.Weight / unit
        ));

        FamilyRole RoleOf(int family) =>
            new(
                family,
                Array.ConvertAll(study.Families[family].Values[trait], status =>
                    status == Trait.Affected ? 1 : 0
                ),
                options.Npl.WeightOf(study.Families[family])
            )
            {
                LabelsSayAll = true,
            };
    }

    /// <summary>Ascending.</summary>
    public int[] Families { get; }

    public WeightedScore[] Scores { get; }

    // One affected person is enough when they are inbred.
    private static bool CanShare(Family family, int trait) =>
        family.Affected(trait) switch
        {
            [] => false,
            [int only] => family.Pedigree.HasRelatedParents(only),
            _ => true,
        };
}

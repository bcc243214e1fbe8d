using LinkageSig.Inheritance.Multipoint;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>The families whose sharing among the affected can vary, in groups that have one table of scores.</summary>
internal sealed class NplSample
{
    public NplSample(
        Study study,
        int trait,
        Statistic statistic,
        ScanOptions options,
        FamilyScreen screen,
        Work work
    )
    {
        options.Npl.Check(study);
        screen.Drop(family => options.Npl.WeightOf(study.Families[family]) == 0, "a weight of 0");
        screen.Drop(family => !CanShare(study.Families[family], trait), "fewer than two affected");
        screen.DropUntyped();

        ShapeGroup[] shapes = MultipointEngine.Group(
            study,
            screen.Remaining.Select(RoleOf),
            options.MaxBits
        );
        var tables = new ScoreTable[shapes.Length];
        work.For(shapes.Length, g =>
            tables[g] = new ScoreTable(shapes[g].Space, shapes[g].Labelled, statistic, work)
        );
        HashSet<int> constant =
        [
            .. shapes
                .Where((_, g) => tables[g].IsConstant)
                .SelectMany(shape => shape.Members)
                .Select(member => member.Role.Family),
        ];
        screen.Drop(constant.Contains, "affected people whose sharing cannot vary");
        screen.Report();
        Families = screen.Remaining;

        // Weights are scaled to a mean square of 1, so that δ does not depend on their units.
        int[] varying = [.. Enumerable.Range(0, shapes.Length).Where(g => !tables[g].IsConstant)];
        double unit = Math.Sqrt(
            varying.Sum(g => shapes[g].Members.Length * shapes[g].Weight * shapes[g].Weight)
                / Families.Length
        );
        Groups = new NplGroup[varying.Length];
        work.For(varying.Length, k =>
            Groups[k] = new NplGroup(
                shapes[varying[k]],
                tables[varying[k]],
                shapes[varying[k]].Weight / unit
            )
        );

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

    public NplGroup[] Groups { get; }

    // One affected person is enough when they are inbred.
    private static bool CanShare(Family family, int trait) =>
        family.Affected(trait) switch
        {
            [] => false,
            [int only] => family.Pedigree.HasRelatedParents(only),
            _ => true,
        };
}

using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Simulation;

namespace LinkageSig.Tests.Scans.Npl;

public class EmpiricalVarianceTestTests
{
    [Fact]
    public void For_typed_sib_pairs_it_is_the_squared_excess_over_the_pairs_that_deviate()
    {
        // A pair scores √2 (shared − 1), so W = (N₂ − N₀)² / (N₂ + N₀).
        Study study = Designs.Of("Sibs2", 40, 0, 30, 60, 90, 120, 150).Affected().Draw();
        ScanPoint[] points = Scan(study).Chromosomes[0].Points;
        Assert.Contains(points, point => point.ChiSquare > 0);
        foreach ((int marker, ScanPoint point) in points.Index())
        {
            int[] excess = [.. study.Families.Select(family => family.Shared(2, 3, marker) - 1)];
            double expected = Math.Pow(Math.Max(0, excess.Sum()), 2) / excess.Sum(Math.Abs);
            Assert.Equal(expected, point.ChiSquare, 1e-4);
            Assert.Equal(excess.Sum() * Math.Sqrt(2 / 40.0), point.Z, 1e-4);
            Assert.Equal(Tails.OneSided(expected), point.PValue!.Value, 1e-3);
        }
    }

    [Fact]
    public void The_pieces_of_a_pedigree_are_summed_before_they_are_squared()
    {
        Study whole = new StudyDesign(
            FamilyTemplate.OfShapes([("Cousins2+2", 25)]),
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([200], 20), 3)
        )
            .Affected()
            .Draw();
        Study doubled = whole with { Families = [.. whole.Families.SelectMany(Twice)] };
        ScanPoint[] expected = Scan(whole).Chromosomes[0].Points;
        Assert.Contains(expected, point => point.ChiSquare > 0);
        Assert.All(Scan(doubled).Chromosomes[0].Points, (point, position) =>
            Assert.Equal(expected[position].ChiSquare, point.ChiSquare, 1e-4)
        );
    }

    [Fact]
    public void One_pedigree_is_refused() =>
        Designs.AssertFault("TooFewFamilies", () =>
            Scan(Designs.Of("Sibs4", 1, 0).Affected().Draw())
        );

    private static IEnumerable<Family> Twice(Family family)
    {
        FamilyPiece all = new(family, [.. Enumerable.Range(0, family.Pedigree.Count)]);
        return [all.ToFamily($"{family.Id}a"), all.ToFamily($"{family.Id}b")];
    }

    private static Scan Scan(Study study)
    {
        ScanOptions options = new()
        {
            Step = 0,
            Npl = new() { Model = KongCoxModel.EmpiricalVariance },
        };
        return new ScanPlan(study, options, Work.Default).Run(Work.Default)[0];
    }
}

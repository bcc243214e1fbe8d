using LinkageSig.Numerics;
using LinkageSig.Reports;
using LinkageSig.Significance;
using static LinkageSig.Tests.Significance.Multiplier.MadeScores;

namespace LinkageSig.Tests.Reports;

public class FamilySupportTests
{
    [Theory]
    [InlineData(Alternative.Greater, new[] { 8.0, -4, 0 })]
    [InlineData(Alternative.Less, new[] { 0.0, 0, 9 })]
    [InlineData(Alternative.TwoSided, new[] { 8.0, -4, 9 })]
    public void A_familys_part_is_its_score_along_the_projection(
        Alternative alternative,
        double[] chiSquares
    )
    {
        // With V = I and U = (2, −3), a family's part is its score times the projection of U: (2,
        // 0), (0, −3) or U itself.
        double[][] scores =
        [
            [4, 0],
            [-2, 0],
            [0, -3],
        ];
        NullRequest request = Request(
            Rows(3, 1, 2, (family, _, component) => scores[family][component])
                .Select(row => row with { Variance = row.Component == "C0" ? "1 0" : "0 1" })
        );
        request = request with { Alternative = alternative };
        Peak peak = new(
            Curve.Of(request, Work.Default).Single(),
            0,
            0,
            0,
            new Estimate(1),
            Verdict.None
        )
        {
            Search = new(0, 1),
        };

        FamilySupport[] support = FamilySupport.At(peak, request);

        Assert.Equal(
            chiSquares,
            support.OrderBy(family => family.Id).Select(family => LodScale.ToChiSquare(family.Lod)),
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }
}

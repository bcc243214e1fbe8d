using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using MathNet.Numerics;

namespace LinkageSig.Tests.Scans.Npl;

public class SharingScoreTests
{
    // With many people on few alleles, no allele has fewer than three neighbours.
    [Theory]
    [InlineData(Statistic.NplAll, 3, 8)]
    [InlineData(Statistic.NplAll, 7, 30)]
    [InlineData(Statistic.NplAll, 14, 9)]
    [InlineData(Statistic.NplPairs, 6, 8)]
    public void A_score_equals_its_definition(Statistic statistic, int people, int mostAlleles)
    {
        RandomStream random = new(people);
        StrandScorer score = SharingScore.For(statistic, mostAlleles, people);
        for (int trial = 0; trial < 300; trial++)
        {
            int[] alleles =
            [
                .. Enumerable
                    .Range(0, 2 * people)
                    .Select(_ => random.Next(1 + trial % mostAlleles)),
            ];
            double expected = PlainNpl.Score(statistic, alleles);
            Assert.Equal(expected, score(alleles), 1e-12 * expected);
        }
    }

    [Fact]
    public void Eighty_carriers_of_one_allele_need_no_sum_over_choices()
    {
        const int People = 80;
        int[] alleles = [.. Enumerable.Range(1, People).SelectMany(own => new[] { 0, own })];
        double expected =
            Enumerable
                .Range(0, People + 1)
                .Sum(k =>
                    SpecialFunctions.Factorial(People) / SpecialFunctions.Factorial(People - k)
                ) / Math.Pow(2, People);
        Assert.Equal(
            1,
            SharingScore.For(Statistic.NplAll, People + 1, People)(alleles) / expected,
            1e-12
        );
    }

    [Fact]
    public void A_tangle_that_would_never_finish_is_refused()
    {
        int[] alleles =
        [
            .. Enumerable
                .Range(0, 12)
                .SelectMany(a => Enumerable.Range(0, a).SelectMany(b => new[] { a, b })),
        ];
        Assert.Equal(
            "ScoreTooComplex",
            Assert
                .Throws<LinkageException>(() =>
                    SharingScore.For(Statistic.NplAll, 12, alleles.Length / 2)(alleles)
                )
                .ErrorId
        );
    }
}

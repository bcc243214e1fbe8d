using LinkageSig.Pedigrees;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Simulation;

public class FixedFoundersTests
{
    private const int Drops = 8000;
    private const int People = 4;
    private const double ErrorRate = 0.3;

    // Two markers in one place, so that sibs show their father's phase.
    private static readonly Marker[] Markers =
    [
        new("a", 1, 0, ["1", "2", "3"], [0.2, 0.3, 0.5]),
        new("b", 1, 0, ["1", "2", "3"], [0.2, 0.3, 0.5]),
    ];

    [Fact]
    public void Children_follow_Mendel_from_the_real_founders_in_either_phase()
    {
        uint[][] drops = Drop(Markers, father: GenotypeCode.Of(1, 2), GenotypeCode.Of(3, 3));
        Assert.All(drops, drop =>
        {
            Assert.Equal(GenotypeCode.Of(1, 2), drop[0]);
            Assert.Equal(GenotypeCode.Of(3, 3), drop[People + 1]);
            Assert.Equal(3, GenotypeCode.Second(drop[2]));

            // Without a crossover, sibs share the father's allele at both markers or at neither.
            Assert.Equal(drop[2] == drop[3], drop[People + 2] == drop[People + 3]);
        });
        AssertShare(0.5, drops, drop => GenotypeCode.First(drop[2]) == 1);
        AssertShare(0.5, drops, drop => drop[2] == drop[3]);
        AssertShare(0.5, drops, drop => drop[2] == drop[People + 2]);
    }

    [Fact]
    public void An_untyped_founder_is_drawn_from_the_frequencies_and_stays_untyped()
    {
        uint[][] drops = Drop(Markers, father: GenotypeCode.Missing, GenotypeCode.Of(3, 3));
        Assert.All(drops, drop => Assert.Equal(GenotypeCode.Missing, drop[0]));
        AssertShare(0.2, drops, drop => drop[2] == GenotypeCode.Of(1, 3));
    }

    [Fact]
    public void A_founder_who_may_be_mistyped_passes_on_what_Bayes_rule_says()
    {
        uint ones = GenotypeCode.Of(1, 1);
        uint[][] drops = Drop([.. Markers.Select(marker => new Mistyped(marker))], ones, ones);
        Assert.All(drops, drop => Assert.Equal([ones, ones], drop[..2]));

        // 1/1 is seen in those who have it, and by error in any other.
        double seen = 0.2 * 0.2 + (1 - 0.2 * 0.2) * ErrorRate;
        double passesOne = (0.2 * 0.2 + 0.2 * 0.8 * ErrorRate) / seen;
        double childHasOnes = passesOne * passesOne;
        AssertShare(childHasOnes + (1 - childHasOnes) * ErrorRate, drops, drop => drop[2] == ones);
    }

    private static void AssertShare(double expected, uint[][] drops, Func<uint[], bool> holds) =>
        AssertChance(expected, (double)drops.Count(holds) / drops.Length, drops.Length);

    /// <summary>[drop][marker × people + person], for two parents and two typed children.</summary>
    private static uint[][] Drop(Marker[] markers, uint father, uint mother)
    {
        uint[] row = [father, mother, mother, mother];
        Family family = new("F", Shapes.Sibs(2), [], new Genotypes(People, [.. row, .. row]));
        GeneDropper dropper = new(new Study([family], markers, []), fixesFounders: true);
        Family[] copies = dropper.CopyFamilies();
        return
        [
            .. Enumerable
                .Range(0, Drops)
                .Select(replicate =>
                {
                    dropper.Drop(1, 7, replicate, copies);
                    return copies[0].Genotypes.Run(0, markers.Length).ToArray();
                }),
        ];
    }

    /// <summary>A marker whose every error reads 1/1.</summary>
    private sealed record Mistyped : Marker
    {
        public Mistyped(Marker marker)
            : base(marker) { }

        public override bool IsExact => false;

        public override double Likelihood(uint observed, int first, int second) =>
            (1 - ErrorRate) * base.Likelihood(observed, first, second)
            + ErrorRate * base.Likelihood(observed, 1, 1);

        public override uint Observe(int first, int second, uint pattern, ulong randomBits) =>
            randomBits < ErrorRate * ulong.MaxValue
                ? base.Observe(1, 1, pattern, randomBits)
                : base.Observe(first, second, pattern, randomBits);
    }
}

using LinkageSig.Reports;

namespace LinkageSig.Tests.Reports;

public class DigitsTests
{
    [Theory]
    [InlineData(1, "1.0")]
    [InlineData(0.5, "0.50")]
    [InlineData(0.0996, "0.10")]
    [InlineData(0.000314, "0.00031")]
    [InlineData(2.44e-7, "2.4 × 10⁻⁷")]
    [InlineData(1e-300, "1.0 × 10⁻³⁰⁰")]
    public void A_probability_has_two_significant_digits(double p, string expected) =>
        Assert.Equal(expected, Digits.Probability(p));

    [Theory]
    [InlineData(-0.001, "0.00")]
    [InlineData(-2.5, "−2.50")]
    public void Only_a_number_that_shows_as_negative_has_a_sign(double lod, string expected) =>
        Assert.Equal(expected, Digits.Lod(lod));
}

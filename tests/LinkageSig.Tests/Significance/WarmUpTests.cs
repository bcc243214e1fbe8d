using LinkageSig.Significance;

namespace LinkageSig.Tests.Significance;

public class WarmUpTests
{
    // In the product nothing observes it, so a failure would show only as a slower start.
    [Fact]
    public void It_reaches_a_peak_at_a_marker() =>
        Assert.Equal(0, Assert.Single(WarmUp.Run()).Position % 20);
}

using LinkageSig.Significance;

namespace LinkageSig.Tests.Significance;

public class RehearsalTests
{
    // In the product nothing observes it, so a failure would show only as a slower start.
    [Fact]
    public void It_reaches_a_peak_at_a_marker() =>
        Assert.Equal(0, Assert.Single(Rehearsal.Run()).Position % 20);
}

namespace LinkageSig.Tests;

public sealed class PaceTests
{
    [Fact]
    public void Estimates_from_the_current_activity_alone()
    {
        Pace pace = new();
        Assert.Null(pace.SecondsLeft("Working", double.NaN, 0));
        Assert.Null(pace.SecondsLeft("Working", double.NaN, 50));
        Assert.Null(pace.SecondsLeft("Drawing", 0.25, 100));
        Assert.Null(pace.SecondsLeft("Drawing", 0.3, 101));
        Assert.Equal(20, pace.SecondsLeft("Drawing", 0.5, 110));
        Assert.Null(pace.SecondsLeft("Drawing", 0, 120));
        Assert.Equal(30, pace.SecondsLeft("Drawing", 0.25, 130));
    }
}

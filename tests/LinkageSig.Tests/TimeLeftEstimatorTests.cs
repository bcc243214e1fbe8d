namespace LinkageSig.Tests;

public sealed class TimeLeftEstimatorTests
{
    [Fact]
    public void Estimates_from_the_current_activity_alone()
    {
        TimeLeftEstimator estimator = new();
        Assert.Null(estimator.SecondsLeft("Working", double.NaN, 0));
        Assert.Null(estimator.SecondsLeft("Working", double.NaN, 50));
        Assert.Null(estimator.SecondsLeft("Drawing", 0.25, 100));
        Assert.Null(estimator.SecondsLeft("Drawing", 0.3, 101));
        Assert.Equal(20, estimator.SecondsLeft("Drawing", 0.5, 110));
        Assert.Null(estimator.SecondsLeft("Drawing", 0, 120));
        Assert.Equal(30, estimator.SecondsLeft("Drawing", 0.25, 130));
    }
}

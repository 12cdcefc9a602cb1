using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.Tests.Scheduling;

public sealed class PaceTests
{
    private readonly WorkMeter _meter = new(mostMillions: null, TestContext.Current.CancellationToken);

    [Theory]
    [InlineData(8, false)]
    [InlineData(11, true)]
    public void A_run_hurries_only_if_it_is_on_course_for_the_limit(int millionsPerPercent, bool hurries)
    {
        _meter.Spend(500_000_000);
        var pace = new Pace(_meter, workEndsAt: long.MaxValue);
        for (var percent = 1; percent <= 50; percent++)
        {
            _meter.Spend(millionsPerPercent * 1_000_000);
            pace.IsHurried(percent / 100.0);
        }

        Assert.Equal(hurries, pace.IsHurried(shareDone: 1));
    }

    [Fact]
    public void A_run_hurries_once_its_budget_is_spent()
    {
        var pace = new Pace(_meter, workEndsAt: 10);
        Assert.False(pace.IsHurried(0));
        _meter.Spend(11);
        Assert.True(pace.IsHurried(0));
    }
}

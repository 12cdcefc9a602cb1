using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Grains.Tests.Plans;

public sealed class WarmUpTests
{
    // The service ignores a failure of its warm-up, so nothing else would show one.
    [Fact]
    public void The_warm_up_job_has_a_plan_that_moves_data()
    {
        var mission = WarmUpJob.Resolve().Mission;

        Assert.NotEmpty(Planner.Plan(mission, new Sky(mission.Theatre), TestContext.Current.CancellationToken).Transfers);
    }
}

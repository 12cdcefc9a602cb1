using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using static OrbitalGrains.Planning.Tests.Verification.Scene;

namespace OrbitalGrains.Planning.Tests.Verification;

public sealed class ReplanTests
{
    /// <summary>Each single change, by what its fault must say.</summary>
    private static readonly Dictionary<string, Func<Scene, Scene>> Changes = new()
    {
        ["does not begin with the running steps"] = s => s.With([s.Schedule.Placements[1]], [.. s.Schedule.Transfers]),
        ["and the transfers in flight"] = s => s.With([.. s.Schedule.Placements], [.. s.Schedule.Transfers.Skip(1)]),
        ["make is placed 1 times, not 0"] = s => s.With([.. s.Schedule.Placements, Run(0, B, 500, 10)], [.. s.Schedule.Transfers]),
        ["before the present"] = s => s with { Situation = s.Situation with { NowS = 100.001 } },
        ["gets 30 s and needs 50"] = s => s.WithPlacement(1, p => p with { ResumedFrom = null }),
        ["starts before it has its checkpoint"] = s => s.Moved(1, -1e-5),
        ["checkpoint of another step or tier"] = s =>
            s.WithPlacement(1, p => p with { ResumedFrom = p.ResumedFrom! with { Tier = Tier.Minimal } }),
        ["checkpoint of work from a to b leaves before"] = s => s with { Situation = s.Situation with { Checkpoints = [] } },
        ["takes 3 segments"] = s => s.WithStep(1, step => step with { Pass = new(MaxSegments: 2) })
            .WithPlacement(1, p => p with { ResumedFrom = p.ResumedFrom! with { SegmentsDone = 2 } }),
        ["before it has the output of feed"] = s => s.WithHop(0, 0, h => h with { EndS = 200 }),
        ["before it has the output of side"] = s => s.Moved(0, 100),
        ["done never reaches the ground"] = s => s.With([.. s.Schedule.Placements], [.. s.Schedule.Transfers.SkipLast(1)]),
        ["must not be moved from a"] = s => s with { Situation = s.Situation with { Pins = new Dictionary<int, int> { [1] = A } } },
        ["sent by a satellite that is lost"] = s => s.WithStatus(A, Standing.Lost),
        ["is on a satellite that is unhealthy"] = s => s.WithStatus(B, Standing.Unhealthy),
        ["received by a satellite that is withdrawn"] = s => Waiting(s).WithStatus(B, Standing.Withdrawn),
        ["sent by a satellite that is unhealthy"] = s => s.WithStatus(Relay, Standing.Unhealthy)
            .WithTransfer(3, t => Carry(5, 8, s.Hop(A, Relay, 200, 8), s.Hop(Relay, Ground, t.StartS, 8))),
        ["ISL that is down"] = s => s.WithStatus(B, islDown: true),
        ["On b, isl_terminals reaches 2"] = s => s.WithBus(B, bus => bus with { IslTerminals = 1 }),
        ["On b, storage_mb reaches 160"] = s => s.WithBus(B, bus => bus with { StorageMb = 159 }),
        ["On b, the charge falls"] = s => s.WithStatus(B, soc: 0.199),
        ["past the deadline"] = s => s.WithJob(job => job with { Policy = new() { DeadlineOrbits = 0.05 } }),
    };

    public static TheoryData<string> Faults => [.. Changes.Keys];

    [Fact]
    public void A_valid_replan_has_no_fault() => Assert.Empty(Scenes.Failover().WithBus(B, bus => bus with { StorageMb = 160 }).Faults);

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_single_change_is_caught(string fault) => Changes[fault](Scenes.Failover()).AssertFault(fault);

    [Fact]
    public void What_was_under_way_is_trusted() => Assert.Empty(Scenes.Failover()
        .WithTransfer(0, transfer => transfer with { Confidence = 0.1 })
        .WithNeeds(2, new(Compute: 5))
        .WithBus(A, bus => bus with { StorageMb = 1 })
        .WithStatus(Relay, Standing.Unhealthy, soc: 0)
        .Faults);

    [Fact]
    public void A_step_that_waits_for_a_recovery_may_go_to_an_unhealthy_satellite() =>
        Assert.Empty(Waiting(Scenes.Failover()).WithStatus(B, Standing.Unhealthy).Faults);

    [Fact]
    public void A_satellite_takes_new_work_once_it_has_recovered()
    {
        var scene = (Of("{'id': 'late', 'duration_s': 10}") with { Situation = new() { NowS = 100, IsUnderWay = true } })
            .WithStatus(A, soc: 0.05);
        scene.With([Run(0, A, 200, 10)]).AssertFault("the charge falls");
        Assert.Empty(scene.With([Run(0, A, 20_000, 10)]).Faults);
    }

    [Theory]
    [InlineData(59, true)]
    [InlineData(61, false)]
    public void What_steps_already_drew_counts_against_the_present_eclipse(double drawnWh, bool isValid)
    {
        // 40% of a full battery is 160 Wh.
        var scene = Of("{'id': 'night', 'type': 'eclipse', 'duration_s': 60, 'energy_budget_wh': 100, 'eclipse_policy': 'conservative'}");
        var nowS = scene.EclipseOf(A).StartS + 500;
        scene = (scene with { Situation = new() { NowS = nowS, IsUnderWay = true } })
            .WithStatus(A, new SatelliteStatus(new BusState(0.8, 20, 1, drawnWh), Standing.Healthy, IslDown: false));
        Assert.Equal(isValid, scene.With([Run(0, A, nowS, 60)]).Faults.Count == 0);
    }

    private static Scene Waiting(Scene scene) => scene.WithStep(1, step => step with { RetryPolicy = RetryPolicy.RetryNextWindow });
}

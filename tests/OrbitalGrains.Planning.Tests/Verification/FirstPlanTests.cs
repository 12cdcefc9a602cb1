using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Verification;
using static OrbitalGrains.Planning.Tests.Verification.Scene;

namespace OrbitalGrains.Planning.Tests.Verification;

public sealed class FirstPlanTests
{
    /// <summary>Each single change, by what its fault must say.</summary>
    private static readonly Dictionary<string, Func<Scene, Scene>> PipelineChanges = new()
    {
        ["file is placed 0 times"] = s => s.With([.. s.Schedule.Placements.SkipLast(1)], [.. s.Schedule.Transfers]),
        ["make is placed 2 times"] = s => s.WithPlacement(2, p => p with { Step = 0 }),
        ["which the job does not have"] = s => s.WithPlacement(2, p => p with { Step = 9 }),
        ["is at no place"] = s => s.WithPlacement(0, p => p with { Place = 4 }),
        ["make has 2 segments"] = s => s.WithPlacement(0, p => p with { Segments = [new(0, 5), new(5, 10)] }),
        ["segment that runs backward or leaves"] = s => s.Moved(0, double.NaN),
        ["has no tier"] = s => s.WithPlacement(0, p => p with { Tier = Tier.Minimal }),
        ["has no hop"] = s => s.WithTransfer(0, t => t with { Hops = [] }),
        ["unknown station"] = s => s.WithHop(1, 0, h => h with { Station = 1 }),
        ["hops out of order"] = s => s.WithTransfer(0, t => t with { Hops = [.. t.Hops.Reverse()] }),
        ["has the location ground"] = s => s.WithPlacement(3, p => p with { Place = B }),
        ["has the location onboard"] = s => s.WithPlacement(0, p => p with { Place = Ground }),
        ["is on a relay"] = s => s.WithPlacement(0, p => p with { Place = Relay }),
        ["not eligible"] = s => s.WithPlacement(2, p => p with { Place = A }),
        ["gets 10 s and needs 10.00001"] = s => s.WithStep(0, step => step with { DurationS = 10.00001 }),
        ["gets 10 s and needs 20"] = s => s.WithBus(A, bus => bus with { ComputeSpeed = 0.5 }),
        ["starts before it has the output of make"] = s => s.Moved(1, -1e-5),
        ["starts before it has the output of work"] = s => s.Moved(3, -1e-5),
        ["starts before it has the output of file"] = s => s.WithStep(2, step => step with { DependsOn = ["file"] }),
        ["leaves before its cargo is there"] = s => s.Moved(0, 1e-5),
        ["its cargo is 100.001 MB"] = s => s.WithStep(0, step => step with { OutputDataMb = 100.001 }),
        ["side never reaches the ground"] = s => s.With([.. s.Schedule.Placements], s.Schedule.Transfers[0], s.Schedule.Transfers[2]),
        ["what it does not hold"] = s => s.WithHop(0, 1, h => h with { StartS = h.StartS - 1e-5 }),
        ["brings only 99.999"] = s => s.WithHop(0, 3, h => h with { DataMb = 39.999 }),
        ["overheads of 4.9 and"] = s => s.WithTransfer(0, t => t with { Size = t.Size with { FecMb = 4.9 } }),
        ["not 5 and 0"] = s => s.WithJob(job => job with { Security = new() { Encryption = Encryption.None } }),
        ["claims a confidence"] = s => s.WithTransfer(0, t => t with { Size = t.Size with { ReserveMb = 1 } }),
        ["under the policy's 0.95"] = s => s.WithTransfer(0, t => Rated(t with { Size = t.Size with { ReserveMb = 1 } })),
        ["carries 65.7 MB"] = s => s.WithHop(0, 0, h => h with { EndS = h.EndS - (h.DurationS * 0.002) }),
        ["carries 5.475 MB"] = s => s.WithBus(B, bus => bus with { DownlinkMbps = 99.99 }),
        ["has no link throughout"] = s => s.WithHop(0, 0, h => h with { To = Far }),
        ["not within a pass over home"] = s => s.WithHop(1, 0, h => h with { StartS = h.StartS - 0.1 }),
        ["home, which is not allowed"] = s => s.WithJob(job => job with { Security = new() { AllowedGroundStations = ["other"] } }),
        ["On b, compute reaches 2"] = s => s.Moved(2, -1e-5),
        ["On a, memory_mb reaches 256"] = s => s.WithBus(A, bus => bus with { MemoryMb = 255 }),
        ["On a, storage_mb reaches 256001"] = s => s.WithNeeds(0, new(StorageMb: 255_901)),
        ["On relay, storage_mb reaches 60 "] = s => s.WithBus(Relay, bus => bus with { StorageMb = 59 }),
        ["On b, storage_mb reaches 120"] = s => s.WithBus(B, bus => bus with { StorageMb = 119 }),
        ["On relay, isl_terminals reaches 1"] = s => s.WithBus(Relay, bus => bus with { IslTerminals = 0 }),
        ["On b, radio reaches 2"] = s => s.WithHop(2, 0, h => h with { StartS = h.StartS - 1e-5 }),
        ["On home, antennas reaches 2"] = s => s.WithHop(2, 0, h => h with { StartS = h.StartS - 1e-5 }),
        ["On a, the charge falls"] = s => s.WithNeeds(0, new(PowerW: 1e5)),
        ["On relay, the charge falls"] = s => s.WithBus(Relay, bus => bus with { SolarW = 0 }),
        ["On b, the charge falls"] = s => s.WithBus(B, bus => bus with { RadioW = 1e6 }),
        ["On a, the temperature reaches 70.0"] = s => s.WithNeeds(0, new(ThermalW: 12_045)),
        ["past the deadline"] = s => s.WithJob(job => job with { Policy = new() { DeadlineOrbits = 0.05 } }),
        ["lower bound"] = s => s with { Schedule = s.Schedule with { LowerBoundS = s.Schedule.EndS + 1e-5 } },
    };

    private static readonly Dictionary<string, Func<Scene, Scene>> PrimitiveChanges = new()
    {
        ["not wholly within one eclipse"] = s => s.Moved(0, -0.01),
        ["its policy allows"] = s => s.WithStep(0, step => step with { Eclipse = step.Eclipse! with { EnergyBudgetWh = 160 } }),
        ["under min_battery_soc"] = s => s.WithStep(0, step => step with { Eclipse = step.Eclipse! with { MinBatterySoc = 0.7 } }),
        ["is given no tier"] = s => s.WithPlacement(1, p => p with { Tier = null }),
        ["not wholly within one sunlit window"] = s => s.Moved(1, 400),
        ["not wholly within one window"] = s => s.WithPlacement(1, p => Run(1, B, p.EndS - 90, 180, Tier.Enhanced)),
        ["outside min_tier"] = s => s.WithPlacement(1, p => Run(1, B, p.StartS, 30, Tier.Minimal)),
        ["enhanced, and maximum fits"] = s => s.WithPlacement(1, p => Run(1, B, p.StartS - 1, 180, Tier.Enhanced)),
        ["memory_mb reaches 2048"] = s => s.WithBus(B, bus => bus with { MemoryMb = 2047 }),
        ["in no pass of 300"] = s => s.Moved(2, 0.1),
        ["in no pass of 700"] = s => s.WithStep(2, step => step with { Pass = new(MinPassDurationS: 700) }),
        ["over max_segments"] = s => s.WithStep(2, step => step with { Pass = new(MaxSegments: 1) }),
        ["segments that overlap"] = s => s.WithPlacement(2, p => p with { Segments = [p.Segments[0], p.Segments[0]] }),
        ["target in view"] = s => s.Moved(3, -0.1),
    };

    public static TheoryData<string> PipelineFaults => [.. PipelineChanges.Keys];

    public static TheoryData<string> PrimitiveFaults => [.. PrimitiveChanges.Keys];

    [Fact]
    public void A_valid_plan_has_no_fault_even_at_its_limits()
    {
        Assert.Empty(Scenes.Pipeline()
            .WithBus(Relay, bus => bus with { StorageMb = 60, IslTerminals = 1 })
            .WithBus(B, bus => bus with { StorageMb = 120, MemoryMb = 256 })
            .WithNeeds(0, new(ThermalW: 12_035))
            .Faults);

        var scene = Scenes.Primitives().WithJob(job => job with { Security = new() { AllowedGroundStations = [] } });
        var shortestS = Math.Min(scene.PassOf(Far).DurationS, scene.PassOf(Far, 1).DurationS);
        Assert.Empty(scene.WithStep(2, step => step with { Pass = new(MinPassDurationS: shortestS) }).Faults);
    }

    [Theory]
    [MemberData(nameof(PipelineFaults))]
    public void A_single_change_to_a_pipeline_is_caught(string fault) => PipelineChanges[fault](Scenes.Pipeline()).AssertFault(fault);

    [Theory]
    [MemberData(nameof(PrimitiveFaults))]
    public void A_single_change_to_a_primitive_is_caught(string fault) => PrimitiveChanges[fault](Scenes.Primitives()).AssertFault(fault);

    [Fact]
    public void A_lower_tier_stands_where_the_window_or_the_bus_forbids_the_higher()
    {
        var lowered = Scenes.Primitives().WithPlacement(1, p => Run(1, B, p.StartS - 1, 180, Tier.Enhanced));
        Assert.Empty(lowered.Moved(1, 2).Faults);
        Assert.Empty(lowered.WithBus(B, bus => bus with { MemoryMb = 2047 }).Faults);
        Assert.Empty(lowered.WithBus(B, bus => bus with { StorageMb = 299 }).Faults);
        Assert.Empty(lowered.WithNeeds(1, new(ThermalW: 500)).Faults);
    }

    [Theory]
    [InlineData("'duration_s': 60", true)]
    [InlineData("'duration_s': 60, 'min_battery_soc': 0.5", false)]
    [InlineData("'duration_s': 60, 'depends_on': 'lesser'", false)]
    public void A_lesser_step_may_not_take_an_eclipse_that_a_ready_and_urgent_one_could_have(string urgent, bool isFault)
    {
        var scene = Of($$"""
            {'id': 'lesser', 'type': 'eclipse', 'duration_s': 60}, {'id': 'urgent', 'type': 'eclipse', 'priority': 1, {{urgent}}}
            """);
        var eclipses = scene.Sky.TrajectoryOf(A).Eclipses;
        var faults = scene.With([Run(0, A, eclipses[0].StartS, 60), Run(1, A, eclipses[1].StartS, 60)]).Faults;
        Assert.Equal(isFault ? ["Step urgent on a is ready for the eclipse that lesser takes with a lower priority."] : [], faults);
    }

    [Fact]
    public void What_another_run_has_reserved_counts_against_the_battery()
    {
        var scene = Of("{'id': 'own', 'duration_s': 10}").With([Run(0, A, 0, 10)]);
        Assert.Empty(Beside(powerW: 100).Faults);
        Beside(powerW: 10_000).AssertFault("On a, the charge falls");

        Scene Beside(double powerW) =>
            scene with { Situation = new() { Reserved = [new(A, Equipment.Processor, 100, 200, new(powerW, 0, 0))] } };
    }

    [Fact]
    public void A_hop_into_eclipse_is_held_to_the_lower_rate()
    {
        var scene = Of("{'id': 'make', 'duration_s': 1, 'output_mb': 200}, {'id': 'use', 'duration_s': 1, 'depends_on': 'make'}");
        var hop = scene.Hop(A, B, scene.EclipseOf(B).StartS - 11, 200);
        scene = scene.With([Run(0, A, 0, 1), Run(1, B, hop.EndS, 1)], Carry(0, 200, hop));
        Assert.Empty(scene.Faults);
        scene.WithHop(0, 0, h => h with { StartS = h.StartS + 1, EndS = h.EndS + 1 }).Moved(1, 1).AssertFault("carries 219 MB");
    }

    [Fact]
    public void Ten_thousand_steps_and_twenty_thousand_hops_are_verified()
    {
        var steps = Enumerable.Range(0, 10_000)
            .Select(i => $"{{'id': {i}, 'duration_s': 1, 'output_mb': 10, 'deliver': false, 'depends_on': {(i > 0 ? i - 1 : "null")}}}");
        var scene = Of(string.Join(',', steps)).WithJob(job => job with { Policy = new() { DeadlineOrbits = 8 } });
        var placements = Enumerable.Range(0, 10_000).Select(i => Run(i, i % 2 == 0 ? A : B, i * 4.2, 1)).ToArray();
        var transfers = placements.SkipLast(1).Select(p => Carry(
            p.Step, 10, new(p.Place, Relay, null, p.EndS, p.EndS + 1.5, 10), new(Relay, B - p.Place, null, p.EndS + 1.5, p.EndS + 3, 10)));
        Assert.Empty(scene.With(placements, [.. transfers]).Faults);
    }

    // The expected values are sums of every term from the first, at fifty digits.
    [Theory]
    [InlineData(0, 1, 0.9911196608)]
    [InlineData(1, 11, 0.9958877222)]
    [InlineData(90, 10_090, 0.5447601073)]
    [InlineData(120, 10_120, 0.9990366512)]
    [InlineData(8_960, 1_008_960, 0.5032030634)]
    [InlineData(888_500, 100_000_000, 0.6905678650)]
    public void The_chance_of_few_enough_losses_is_binomial(double lost, double sent, double chance) =>
        Assert.Equal(chance, DeliveryOdds.OfAtMost(lost, sent), tolerance: 1e-7);
}

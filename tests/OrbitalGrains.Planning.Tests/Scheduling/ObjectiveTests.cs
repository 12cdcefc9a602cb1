using OrbitalGrains.Planning.Fleets;
using static OrbitalGrains.Planning.Tests.Scheduling.Planned;

namespace OrbitalGrains.Planning.Tests.Scheduling;

/// <summary>
/// One capture fans out to three hot steps. Spreading them ends soonest; staying put costs no hop; resting keeps things cool.
/// </summary>
public sealed class ObjectiveTests
{
    private static readonly string Job = "{'id': 'shot', 'duration_s': 10, 'output_mb': 100, 'satellite_id': 's0'}, "
        + string.Join(',', Enumerable.Range(0, 3)
        .Select(i => $"{{'id': 'n{i}', 'duration_s': 300, 'depends_on': ['shot'], 'requires': {{'thermal_w': 140}}}}"));

    private static readonly Dictionary<string, Planned> Plans = new[] { "min_latency", "min_energy", "max_reliability", "balanced" }
        .ToDictionary(objective => objective, objective => Of(Job, Train(3, spacingDeg: 20), $"'policy': {{'objective': '{objective}'}}"));

    [Fact]
    public void Min_latency_ends_soonest() => IsBest("min_latency", plan => plan.Schedule.EndS);

    [Fact]
    public void Min_energy_draws_least()
    {
        // The steps draw the same wherever they run, so the radios decide.
        Assert.Empty(Plans["min_energy"].Hops);
        Assert.NotEmpty(Plans["min_latency"].Hops);
        Assert.NotEmpty(Plans["balanced"].Hops);
    }

    [Fact]
    public void Max_reliability_keeps_coolest_with_no_more_hops()
    {
        IsBest("max_reliability", PeakC);
        Assert.True(Plans["max_reliability"].Hops.Count() < Plans["min_latency"].Hops.Count());
    }

    [Fact]
    public void Balanced_gives_up_less_than_a_tenth_of_the_time_for_fewer_hops()
    {
        var (balanced, soonest) = (Plans["balanced"], Plans["min_latency"]);

        Assert.InRange(balanced.Schedule.EndS, soonest.Schedule.EndS + 0.1, 1.1 * soonest.Schedule.EndS);
        Assert.True(balanced.Hops.Count() < soonest.Hops.Count());
    }

    [Fact]
    public void Min_energy_sends_a_heavy_step_to_the_ground_although_that_is_later()
    {
        const string Steps = """
            {'id': 'shot', 'duration_s': 1, 'output_mb': 500},
            {'id': 'heavy', 'location': 'either', 'duration_s': 600, 'depends_on': ['shot'], 'requires': {'power_w': 80}}
            """;

        Assert.Equal("900", Of(Steps).PlaceOf("heavy"));
        Assert.Equal("ground", Of(Steps, "'policy': {'objective': 'min_energy'}").PlaceOf("heavy"));
    }

    private static void IsBest(string objective, Func<Planned, double> cost) =>
        Assert.All(
            Plans.Where(other => other.Key != objective), other => Assert.True(cost(Plans[objective]) < cost(other.Value), other.Key));

    /// <summary>Replayed second by second.</summary>
    private static double PeakC(Planned plan) => plan.Schedule.Placements.GroupBy(placement => placement.Place).Max(onOne =>
    {
        var (state, peakC) = (BusState.Initial(Bus.Microsat), 0.0);
        for (var timeS = 0; timeS < plan.Schedule.EndS; timeS++)
        {
            var heatW = onOne.Where(p => p.StartS <= timeS && timeS < p.EndS).Sum(p => plan.Mission.Job.Steps[p.Step].Requires.ThermalW);
            state = state.After(Bus.Microsat, 1, plan.Sky.TrajectoryOf(onOne.Key).InEclipse(timeS), new(0, 0, heatW));
            peakC = Math.Max(peakC, state.TemperatureC);
        }

        return peakC;
    });
}

using System.Text.Json;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Execution.Tests.Charts;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Tests.Runs;

public sealed class RandomFaultTests
{
    private const int SchedulesPerPlan = 8;

    [Fact]
    public async Task Random_faults_delays_and_repeats_never_break_a_run()
    {
        Dictionary<int, Scenario> scenarios = [];
        HashSet<string> seen = [];
        await Seeds.ForEachAsync(2000, async seed =>
        {
            var scenario = scenarios[seed / SchedulesPerPlan] = scenarios.GetValueOrDefault(seed / SchedulesPerPlan)
                ?? DrawScenario(seed / SchedulesPerPlan);
            var draw = new Random(seed);
            var faults = Enumerable.Range(0, draw.Next(0, 5)).Select(_ => DrawFault(scenario, draw)).ToList();
            var onInterrupt = draw.Next(4) == 0 ? OnInterrupt.Hold : OnInterrupt.Resume;

            var meddled = await new Simulation(scenario, onInterrupt, crew => new RepeatingCrew(crew, draw)).StartAsync(faults);
            do
            {
                // Woken early, late, or cut short, and sometimes brought back from storage.
                await meddled.AdvanceAsync(meddled.Run.NextDueS!.Value + (draw.Next(-1, 3) * draw.NextDouble() * 500), draw.Next(1, 200));
                if (draw.Next(16) == 0)
                {
                    meddled.Reload();
                    ChartAudit.Check(meddled);
                }
            }
            while (meddled.Run.NextDueS is not null);

            LogAudit.Check(meddled);
            ChartAudit.Check(meddled);
            seen.UnionWith(meddled.Events.Select(e => e.Type).Concat(meddled.Of(EventTypes.Failover).Select(e => e.Text("reason"))));
            Assert.True(faults.Count > 0 || (meddled.Status == RunStatus.Completed && meddled.Of(EventTypes.PlanRevised) is []),
                "With no fault it left its plan.");
            if (seed % 4 == 0)
            {
                var undisturbed = await (await new Simulation(scenario, onInterrupt).StartAsync(faults)).AdvanceAsync();
                Assert.Equal(
                    undisturbed.Events.Select(e => JsonSerializer.Serialize(e)), meddled.Events.Select(e => JsonSerializer.Serialize(e)));
            }
        });

        // The draw must reach the corners, or passing would mean little.
        string[] corners =
        [
            "battery_critical", "thermal_exceedance", "compute_unavailable", "satellite_error", "heartbeat_timeout", "departed",
            EventTypes.StepOutputLost, EventTypes.StepWaiting, EventTypes.StepSkipped,
            EventTypes.StepInterrupted, EventTypes.TransferAborted,
            EventTypes.EclipseDeferred, EventTypes.WindowDeferred, EventTypes.PassMerged,
        ];
        Assert.Empty(scenarios.Count < 100 ? [] : corners.Except(seen));
    }

    private static Scenario DrawScenario(int number)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return Scenario.Of(RandomRequests.Draw((number * 100) + attempt, mostSatellites: 6, mostSteps: 7));
            }
            catch (PlanningException) when (attempt < 99)
            {
            }
        }
    }

    private static Fault DrawFault(Scenario scenario, Random draw)
    {
        var type = (FaultType)Math.Max(0, draw.Next(-2, 7));
        var fault = new Fault(type, type switch
        {
            FaultType.Battery => draw.GetItems([3, 12, 15, 16, 21, 35, 95], 1)[0],
            FaultType.Temperature => draw.GetItems([-20, 72, 75, 90], 1)[0],
            _ => null,
        });

        // Aimed at work, since most moments of a plan are idle; and often at its very edge, where orderings matter.
        var (schedule, theatre) = (scenario.Schedule, scenario.Mission.Theatre);
        var busy = schedule.Placements.Select(p => (p.Place, p.StartS, p.EndS))
            .Concat(schedule.Transfers.SelectMany(t => t.Hops)
                .SelectMany(h => h.Satellites, (h, satellite) => (Place: satellite, h.StartS, h.EndS)))
            .ToList();
        var (place, startS, endS) = busy[draw.Next(busy.Count)];
        var atS =
            draw.GetItems([startS, endS, startS - 2, startS - 60, double.Lerp(startS, endS, draw.NextDouble()), (startS + endS) / 2], 1)[0];
        return draw.Next(8) == 0
            ? fault with { StepId = scenario.Mission.Job.Steps[draw.Next(schedule.Placements.Count)].Id, AfterS = draw.Next(100) }
            : fault with
            {
                SatelliteId = theatre.IdOf(place == Place.Ground || draw.Next(5) == 0 ? draw.Next(theatre.Satellites.Count) : place),
                AtS = Math.Max(0, atS),
            };
    }

    /// <summary>Delivers old announcements again, and orders meant for attempts that have been replaced.</summary>
    private sealed class RepeatingCrew(IRunCrew crew, Random draw) : IRunCrew
    {
        private readonly List<(int Satellite, SatelliteOrder Order)> _heard = [];
        private readonly List<(int Step, StepOrder Order)> _ordered = [];

        public async ValueTask<StepReply> TellStepAsync(int step, StepOrder order)
        {
            foreach (var (_, stale) in _ordered.Where(old => old.Step == step && old.Order.Attempt < order.Attempt && draw.Next(3) == 0))
            {
                Assert.NotNull((await crew.TellStepAsync(step, stale with { AtS = order.AtS })).Refusal);
            }

            _ordered.Add((step, order));
            return await crew.TellStepAsync(step, order);
        }

        public async ValueTask<SatelliteReply> TellSatelliteAsync(int satellite, SatelliteOrder order)
        {
            foreach (var (_, old) in _heard.Where(old => old.Satellite == satellite && draw.Next(3) == 0))
            {
                Assert.Empty((await crew.TellSatelliteAsync(satellite, old with { AtS = order.AtS })).Changes);
            }

            if (order is SatelliteOrder.Hear)
            {
                _heard.Add((satellite, order));
            }

            return await crew.TellSatelliteAsync(satellite, order);
        }

        public ValueTask<Revision> ReplanAsync(Situation situation) => crew.ReplanAsync(situation);
    }
}

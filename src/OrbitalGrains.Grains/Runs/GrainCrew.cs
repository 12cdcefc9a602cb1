using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Satellites;
using OrbitalGrains.Grains.Steps;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Grains.Runs;

/// <summary>A run's steps and satellites as grains, with the version that each has reached.</summary>
internal sealed class GrainCrew : IRunCrew
{
    private const int SavesAtOnce = 32;

    private readonly Func<Situation, Task<Revision>> _replan;
    private readonly VersionedGrains<IStepGrain> _steps;
    private readonly VersionedGrains<ISatelliteGrain> _satellites;

    public GrainCrew(
        IGrainFactory grains, PlanningGate gate, RunKey key, RunHead head, Mission mission, Sky sky, CancellationToken stopping)
    {
        _replan = async situation =>
        {
            using var span = Tracing.Continue(head.TraceParent, "replan");
            return await gate.ReplanAsync(key.Tenant, cancellation => Planner.Replan(mission, sky, situation, cancellation), stopping);
        };
        _steps = new(head.Epoch, step => Member<IStepGrain>(grains, key, mission.Job.Steps[step].Id));
        _satellites = new(head.Epoch, satellite => Member<ISatelliteGrain>(grains, key, mission.Theatre.IdOf(satellite)));
    }

    /// <summary>Every grain that a run of the mission may have given an order.</summary>
    public static IEnumerable<ICrewGrain> All(IGrainFactory grains, RunKey key, Mission mission) =>
    [
        .. mission.Job.Steps.Select(step => Member<IStepGrain>(grains, key, step.Id)),
        .. mission.Theatre.Satellites.Select(satellite => Member<ISatelliteGrain>(grains, key, satellite.Id)),
    ];

    public ValueTask<StepReply> TellStepAsync(int step, StepOrder order) =>
        _steps.TellAsync(step, (grain, turn) => grain.TellAsync(turn, order));

    public ValueTask<SatelliteReply> TellSatelliteAsync(int satellite, SatelliteOrder order) =>
        _satellites.TellAsync(satellite, (grain, turn) => grain.TellAsync(turn, order));

    public async ValueTask<Revision> ReplanAsync(Situation situation) => await _replan(situation);

    public void Load(SavedRows saved)
    {
        _steps.Load(saved.StepVersions);
        _satellites.Load(saved.SatelliteVersions);
    }

    /// <summary>Has every grain that took an order save its state.</summary>
    /// <returns>The rows with those grains' versions, for the plan to commit.</returns>
    public async Task<SavedRows> SaveAsync(RunDelta delta, MissionClock clock)
    {
        var (steps, satellites) = (_steps.SaveAsync(clock), _satellites.SaveAsync(clock));
        await Task.WhenAll(steps, satellites);
        return new(delta, await steps, await satellites);
    }

    private static TGrain Member<TGrain>(IGrainFactory grains, RunKey key, string id)
        where TGrain : ICrewGrain => grains.GetGrain<TGrain>(Keys.Of(key.Tenant, key.Id, id));

    private sealed class VersionedGrains<TGrain>(long epoch, Func<int, TGrain> grainOf)
        where TGrain : ICrewGrain
    {
        private readonly Dictionary<int, long> _committed = [];
        private Dictionary<int, (TGrain Grain, long Version)> _unsaved = [];

        public void Load(IReadOnlyDictionary<int, long> versions)
        {
            foreach (var (id, version) in versions)
            {
                _committed[id] = version;
            }
        }

        public async ValueTask<TReply> TellAsync<TReply>(int id, Func<TGrain, Turn, Task<TReply>> tell)
        {
            var committed = _committed.GetValueOrDefault(id);
            var (grain, version) = _unsaved.TryGetValue(id, out var known) ? known : (grainOf(id), committed);
            _unsaved[id] = (grain, version + 1);
            return await CrewUnavailableException.GuardAsync(() => tell(grain, new(epoch, committed, version)));
        }

        public async Task<Dictionary<int, long>> SaveAsync(MissionClock clock)
        {
            (var told, _unsaved) = (_unsaved, []);
            foreach (var batch in told.Chunk(SavesAtOnce))
            {
                await Task.WhenAll(
                    batch.Select(t => t.Value.Grain.SaveAsync(new(epoch, _committed.GetValueOrDefault(t.Key), t.Value.Version), clock)));
            }

            // Should the plan's own write fail, this crew is thrown away with it.
            var versions = told.ToDictionary(t => t.Key, t => t.Value.Version);
            Load(versions);
            return versions;
        }
    }
}

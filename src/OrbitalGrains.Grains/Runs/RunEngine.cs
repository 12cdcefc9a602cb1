using Microsoft.Extensions.Hosting;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Live;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Grains.Runs;

/// <summary>
/// The pure engine of one run, as loaded from a head, with its crew and its mission clock. It is thrown away after any failure.
/// </summary>
internal sealed class RunEngine
{
    private readonly RunHead _loadedFrom;
    private readonly StoredPlan _plan;
    private readonly TimeProvider _time;
    private readonly IBookingsGrain _bookings;
    private readonly string _id;
    private (int Revision, RunStatus Status)? _bookedAt;

    /// <param name="plan">With the start that the head gives it.</param>
    public RunEngine(RunKey key, RunHead head, StoredPlan plan, List<SavedRows> rows, RunServices services)
    {
        (_id, _loadedFrom, _plan, _time, Clock) = (key.Id, head, plan, services.Time, head.Clock);
        _bookings = services.Grains.Bookings(key.Tenant);
        var (mission, settings, sky) = (plan.Mission, head.Order.Settings, new Sky(plan.Mission.Theatre));
        Crew = new(services.Grains, services.Gate, key, head, mission, sky, services.Host.ApplicationStopping);
        var live = !IsLive ? null : new LiveCrew(services.Grains, services.Fleets, key.Tenant, mission.Theatre, key.Id)
        {
            Speed = settings.SpeedMultiplier,
            Unusable = head.Start is null ? [] : Decayed(sky),
        };
        Run = new(plan.Id, mission, sky, settings.OnInterrupt, Crew, live)
        {
            ListeningSinceS = IsLive ? Clock.TimeS(_time.GetUtcNow()) : 0,
        };
        Run.Load(head.Header, rows.Select(saved => saved.Delta));
        rows.ForEach(Crew.Load);
    }

    public Run Run { get; }

    public GrainCrew Crew { get; }

    public MissionClock Clock { get; private set; }

    private bool IsLive => _loadedFrom.Order.Settings.Mode == RunMode.Live;

    /// <summary>What a live run books before it starts: the part of its plan that is still to come.</summary>
    public static RunBookings FirstBookings(string id, StoredPlan plan, DateTimeOffset now)
    {
        var wanted = Reservation.Of(plan.Mission, plan.Schedule.Placements, plan.Schedule.Transfers.SelectMany(transfer => transfer.Hops));
        return new(
            id, [], [.. wanted.Select(reservation => Booking.Of(plan.Mission.Theatre, reservation)).Where(booking => booking.End > now)]);
    }

    /// <summary>Starts the run if it is pending, and handles what is due.</summary>
    /// <param name="isHurried">
    /// A request waits: a run at full speed is taken where it stands, and a live one does not stop to look around.
    /// </param>
    public async ValueTask CatchUpAsync(bool isHurried, int enoughEvents = int.MaxValue)
    {
        var now = _time.GetUtcNow();
        if (Run.Header.Status == RunStatus.Pending && !IsLive)
        {
            await Run.StartAsync(_plan.Schedule, _loadedFrom.Order.Settings.Faults);
        }
        else if (Run.Header.Status == RunStatus.Pending)
        {
            // Only once the run is under way does its speed apply.
            Clock = Clock with { WallAnchor = now, MissionAnchorS = (now - _plan.Mission.Theatre.Start).TotalSeconds };
            await Run.MusterAsync(_plan.Schedule, Clock.MissionAnchorS, isWaitOver: now - _loadedFrom.CreatedAt > LiveTimes.Muster);
        }
        else if (IsLive && !isHurried && Run.Header.Status == RunStatus.Running)
        {
            await Run.AdvanceAsync(Clock.TimeS(now), enoughEvents);
            await Run.LookAsync();
        }

        await Run.AdvanceAsync(isHurried && Clock.Speed == 0 ? Run.Header.NowS : Clock.TimeS(now), enoughEvents);
    }

    public async ValueTask<string?> ResumeAsync()
    {
        if (Run.Header.Status == RunStatus.Interrupted)
        {
            if (IsLive)
            {
                await Run.LookAsync();
            }
            else
            {
                SetClockToRun();
            }
        }

        return await Run.ResumeAsync();
    }

    public async ValueTask<ReportAnswer> ReportAsync(AgentReport report)
    {
        var beforeS = Run.Header.NowS;
        var answer = await Run.ReportAsync(report);
        if (Run.Header.NowS > beforeS)
        {
            SetClockToRun();
        }

        return answer;
    }

    /// <summary>
    /// Makes the bookings follow the plan in force. It comes after a commit, so it is done again whenever the run is loaded.
    /// </summary>
    public async Task RebookAsync()
    {
        var (header, theatre) = (Run.Header, _plan.Mission.Theatre);
        if (IsLive && header.Status is RunStatus.Running or RunStatus.Interrupted && _bookedAt != (header.Revision, header.Status))
        {
            List<string> places = [Place.GroundId, .. Run.MemberIndices.Select(theatre.IdOf)];
            await _bookings.ReserveAsync(
                new(_id, places, [.. Run.Reservations().Select(reservation => Booking.Of(theatre, reservation))]), yields: false);
            _bookedAt = (header.Revision, header.Status);
        }
    }

    private void SetClockToRun() => Clock = Clock with { WallAnchor = _time.GetUtcNow(), MissionAnchorS = Run.Header.NowS };

    // The plan's own check covered only its own horizon.
    private static HashSet<int> Decayed(Sky sky) =>
        [.. Enumerable.Range(0, sky.Theatre.Satellites.Count)
            .Where(index => Decay.Find(sky.Theatre.Satellites[index].Elements, sky.Horizon) is not null)];
}

/// <summary>What a run's engine stands on.</summary>
internal sealed record RunServices(
    IGrainFactory Grains, PlanningGate Gate, FleetService Fleets, TimeProvider Time, IHostApplicationLifetime Host);

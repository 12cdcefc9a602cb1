using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Tests.Requests;
using OrbitalGrains.Planning.Verification;

namespace OrbitalGrains.Planning.Tests.Verification;

/// <summary>
/// A mission and a schedule built without the planner. Three satellites trail each other over the equator, always linked; a fourth is on
/// the far side. They start in sunlight, and pass over the one station in every orbit.
/// </summary>
internal sealed record Scene(ResolvedRequest Request)
{
    public const int A = 0, Relay = 1, B = 2, Far = 3, Ground = Place.Ground;

    public Situation Situation { get; init; } = Situation.Empty;

    public Schedule Schedule { get; init; } = new([], []);

    public Mission Mission => Request.Mission;

    public Sky Sky => new(Mission.Theatre);

    public IReadOnlyList<string> Faults => PlanVerifier.Faults(Mission, Sky, Situation, Schedule);

    public static Scene Of(string steps)
    {
        var fleet = Sample.Fleet($"{Entry("a", 0)}, {Entry("relay", 10)}, {Entry("b", 20)}, {Entry("far", 180)}");
        var options = "'options': {'start_time': '2026-03-20T00:00:00Z', 'ground_stations': [{'id': 'home', 'lat': 0, 'lon': -120}]}";
        return new(Sample.Resolve($"{fleet}, {options}, {Sample.Steps(steps)}"));

        static string Entry(string id, int anomalyDeg) =>
            $"{{'satellite_id': '{id}', 'role': '{id}', 'orbit': {{'altitude_km': 550, 'mean_anomaly_deg': {anomalyDeg}}}}}";
    }

    public static Placement Run(int step, int place, double startS, double durationS, Tier? tier = null) =>
        new(step, place, [new Interval(startS, startS + durationS)], tier);

    public static WireSize SizeOf(double rawMb) => new(rawMb, rawMb * 0.05, rawMb * 0.025, rawMb * 0.02);

    public static Transfer Carry(int step, double rawMb, params Hop[] hops) =>
        Rated(new(step, hops[0].From, hops[^1].To, SizeOf(rawMb), 1, hops));

    /// <summary>The transfer with the confidence that its hops and its reserve give.</summary>
    public static Transfer Rated(Transfer transfer)
    {
        var odds = new DeliveryOdds();
        return transfer with { Confidence = transfer.Hops.Aggregate(1.0, (chance, hop) => chance * odds.Of(hop, transfer.Size)) };
    }

    /// <summary>A hop that takes just as long as it needs.</summary>
    public Hop Hop(int from, int to, double startS, double dataMb)
    {
        var wireMb = SizeOf(dataMb).TotalMb;
        return from == Ground || to == Ground
            ? new(from, to, 0, startS, startS + (wireMb * 8 / (to == Ground ? Bus.Microsat.DownlinkMbps : Bus.Microsat.UplinkMbps)), dataMb)
            : new(from, to, null, startS, Sky.LinkBetween(from, to).SendEndS(startS, wireMb, Mission.Theatre.HorizonS), dataMb);
    }

    public Pass PassOf(int satellite, int ordinal = 0) => Sky.PassesOf(satellite)[ordinal].Pass;

    public Interval EclipseOf(int satellite) => Sky.TrajectoryOf(satellite).Eclipses[0];

    public Scene With(Placement[] placements, params Transfer[] transfers) => this with { Schedule = new(placements, transfers) };

    public Scene WithPlacement(int index, Func<Placement, Placement> change) =>
        this with { Schedule = Schedule with { Placements = Changed(Schedule.Placements, index, change) } };

    public Scene WithTransfer(int index, Func<Transfer, Transfer> change) =>
        this with { Schedule = Schedule with { Transfers = Changed(Schedule.Transfers, index, change) } };

    public Scene WithHop(int transfer, int hop, Func<Hop, Hop> change) =>
        WithTransfer(transfer, t => Rated(t with { Hops = Changed(t.Hops, hop, change) }));

    public Scene Moved(int placement, double byS) =>
        WithPlacement(placement, p => p with { Segments = [.. p.Segments.Select(s => new Interval(s.StartS + byS, s.EndS + byS))] });

    public Scene WithJob(Func<Job, Job> change) =>
        this with { Request = Request with { Mission = Mission with { Job = change(Mission.Job) } } };

    public Scene WithStep(int index, Func<Step, Step> change) => WithJob(job => job with { Steps = Changed(job.Steps, index, change) });

    public Scene WithNeeds(int index, Requirements needs) => WithStep(index, step => step with { Requires = needs });

    public Scene WithTheatre(Func<Theatre, Theatre> change) =>
        this with { Request = Request with { Mission = Mission with { Theatre = change(Mission.Theatre) } } };

    public Scene WithBus(int satellite, Func<Bus, Bus> change) =>
        WithTheatre(t => t with { Satellites = Changed(t.Satellites, satellite, s => s with { Bus = change(s.Bus) }) });

    public Scene WithStatus(int satellite, Standing standing = Standing.Healthy, double soc = 0.8, bool islDown = false) =>
        WithStatus(satellite, new SatelliteStatus(new BusState(soc, 20, soc, 0), standing, islDown));

    public Scene WithStatus(int satellite, SatelliteStatus status) => this with
    {
        Situation = Situation with { Satellites = new Dictionary<int, SatelliteStatus>(Situation.Satellites) { [satellite] = status } },
    };

    public void AssertFault(string mention)
    {
        var faults = Faults;
        Assert.True(faults.Any(fault => fault.Contains(mention)), $"No fault says \"{mention}\": {string.Join(' ', faults)}");
    }

    private static T[] Changed<T>(IReadOnlyList<T> items, int index, Func<T, T> change) =>
        [.. items.Select((item, i) => i == index ? change(item) : item)];
}

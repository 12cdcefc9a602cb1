using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>
/// Makes a plan for a live fleet start from what its agents report. A satellite that has no agent yet is planned for as it is on paper.
/// </summary>
internal static class FleetPlanning
{
    /// <param name="statuses">By place, the ground included.</param>
    public static (ResolvedRequest Request, Situation Situation) From(
        ResolvedRequest request, IReadOnlyDictionary<int, LiveStatus> statuses, IReadOnlyList<Reservation> reserved)
    {
        // Readings go into the buses, so that the plan shows what it started from and a simulated run of it starts there too.
        List<Satellite> fleet = [.. request.Mission.Theatre.Satellites.Select((satellite, index) => satellite with
        {
            Bus = satellite.Bus with
            {
                InitialSoc = Health.SocOf(statuses[index].BatteryPercent) ?? satellite.Bus.InitialSoc,
                InitialTemperatureC = statuses[index].TemperatureC ?? satellite.Bus.InitialTemperatureC,
            },
        })];
        var troubled = Enumerable.Range(0, fleet.Count).Where(index => statuses[index].Self.Trouble is not null).ToList();
        var warnings = troubled.Select(index =>
            new Warning(
                "satellite_unavailable", $"Satellite {fleet[index].Id} is left out: {statuses[index].Self.Trouble!.Value.Reason()}."));
        var situation = new Situation
        {
            Satellites = troubled.ToDictionary(
                index => index, index => new SatelliteStatus(BusState.Initial(fleet[index].Bus), Standing.Lost, false)),
            Handlers = statuses.Where(place => !place.Value.Self.IsGone)
                .ToDictionary(place => place.Key, place => place.Value.Handlers ?? []),
            Reserved = reserved,
        };
        var mission = request.Mission with { Theatre = request.Mission.Theatre with { Satellites = fleet } };
        return (request with { Mission = mission, Warnings = [.. request.Warnings, .. warnings] }, situation);
    }
}

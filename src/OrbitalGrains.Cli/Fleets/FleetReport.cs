using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Cli.Fleets;

internal static class FleetReport
{
    public static void Tell(FleetView fleet)
    {
        Screen.Error.Warn(fleet.Warnings);
        Screen.Out.Line(
            new Words($"Fleet {fleet.Id}", Tone.Strong),
            $": {fleet.PresentCount} of {fleet.SatelliteCount} present, a heartbeat every {fleet.HeartbeatIntervalMs / 1000.0:0.#} s",
            new Words(fleet.Degraded ? ", degraded" : "", Tone.Bad));
        Table.Draw(["NAME", "ID", "STATE", "ROLE", "PRESENCE", "BATTERY", "TEMP", ""], (fleet.Satellites ?? []).Select(s => new Words[]
        {
            s.Name, s.Id, State(s.State), s.Role, new(Json.Word(s.Presence), s.Present ? Tone.Plain : Tone.Notable),
            s.BatteryPercent is { } percent ? $"{percent:0.#}%" : "-", s.TemperatureC is { } celsius ? $"{celsius:0.#} °C" : "-",
            new(s.Ailment is { } ailment ? Json.Word(ailment) : "", Tone.Bad),
        }));
    }

    public static void Tell(FleetPage page)
    {
        if (page.Total == 0)
        {
            Screen.Out.Line("There is no fleet. Set one with 'orbital fleet apply FILE'.");
            return;
        }

        Table.Draw(["FLEET", "SATELLITES", "PRESENT", ""], page.Fleets.Select(fleet => new Words[]
        {
            fleet.Id, $"{fleet.SatelliteCount}", $"{fleet.PresentCount}", new(fleet.Degraded ? "degraded" : "", Tone.Bad),
        }));
        if (page.Total > page.Limit)
        {
            Screen.Out.Line($"{page.Total - page.Limit} more are not listed.");
        }
    }

    public static void Tell(CommandResult result)
    {
        Screen.Error.Warn(result.Warnings);
        Table.Draw(["NAME", "STATE", "ROLE", ""],
            result.Satellites.Select(s => new Words[] { s.Name, State(s.State), s.Role, new(s.Error ?? "", Tone.Bad) }));
    }

    private static Words State(string state) => new(state, state switch
    {
        "RUN" => Tone.Good,
        "SAFE" => Tone.Notable,
        "ERROR" => Tone.Bad,
        _ => Tone.Plain,
    });
}

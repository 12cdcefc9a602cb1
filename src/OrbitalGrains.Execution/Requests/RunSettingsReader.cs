using System.Text.Json;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Requests;

internal static class RunSettingsReader
{
    private const int MaxFaults = 1000;

    private static readonly Bounds Speed = new("mission seconds to a wall second,", 1e-3, 1e9) { OrZero = true };

    /// <summary>Reads the <c>run</c> block of a plan request.</summary>
    /// <exception cref="RequestException">The block has faults.</exception>
    public static (RunSettings Settings, IReadOnlyList<Warning> Warnings) Read(JsonElement? run, Mission mission, double defaultSpeed) =>
        FieldSet.ReadValid(
            new Field(new Findings(), "run", run ?? default), fields => Read(fields, new FaultReader(mission), defaultSpeed));

    /// <param name="faults">Null where there is no mission to check the faults against; they are then passed over.</param>
    public static RunSettings Read(FieldSet fields, FaultReader? faults, double defaultSpeed)
    {
        if (fields["mode"].Word<RunMode>() == RunMode.Live)
        {
            fields["mode"].Refuse("simulated: this service runs simulated deployments only");
        }

        var entries = fields["faults"].List(MaxFaults);
        return new(
            RunMode.Simulated,
            fields["speed_multiplier"].Number(Speed) ?? defaultSpeed,
            fields["on_interrupt"].Word<OnInterrupt>() ?? OnInterrupt.Hold,
            faults is null ? [] : [.. entries.Select(entry => entry.Object(f => faults.Read(f, mustSayWhen: true)))]);
    }
}

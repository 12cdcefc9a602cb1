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
    private static readonly Bounds LiveSpeed = new("mission seconds to a wall second, for a live run,", 1e-3, 1e6);

    /// <summary>Reads the <c>run</c> block of a plan request.</summary>
    /// <exception cref="RequestException">The block has faults.</exception>
    public static (RunSettings Settings, IReadOnlyList<Warning> Warnings) Read(JsonElement? run, Mission mission, double defaultSpeed) =>
        FieldSet.ReadValid(
            new Field(new Findings(), "run", run ?? default),
            fields =>
            {
                if (fields["mode"].Word<RunMode>() == RunMode.Live)
                {
                    fields["mode"].Refuse("simulated: a live run needs a service, and starts with 'orbital submit --live'");
                }

                return Read(fields, new FaultReader(mission), defaultSpeed);
            });

    /// <param name="faults">Null where there is no mission to check the faults against; they are then passed over.</param>
    public static RunSettings Read(FieldSet fields, FaultReader? faults, double defaultSpeed)
    {
        var mode = fields["mode"].Word<RunMode>() ?? RunMode.Simulated;
        var entries = fields["faults"].List(MaxFaults);
        if (mode == RunMode.Live && entries.Any())
        {
            fields["faults"].Fault("is given for a live run, and only a simulated one takes faults. Leave it out.");
        }

        return new(
            mode,
            mode == RunMode.Live
                ? fields["speed_multiplier"].Number(LiveSpeed) ?? 1
                : fields["speed_multiplier"].Number(Speed) ?? defaultSpeed,
            fields["on_interrupt"].Word<OnInterrupt>() ?? OnInterrupt.Hold,
            faults is null ? [] : [.. entries.Select(entry => entry.Object(f => faults.Read(f, mustSayWhen: true)))]);
    }
}

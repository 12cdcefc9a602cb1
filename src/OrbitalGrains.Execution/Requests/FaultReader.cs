using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Requests;

/// <summary>Reads the faults of a simulated run, and checks them against its mission.</summary>
internal sealed class FaultReader(Mission mission)
{
    private static readonly Bounds Percent = new("a charge in percent", 0, 100);

    private readonly Roster _roster = new(mission.Theatre.Satellites.Select(s => (s.Id, s.Name)));
    private readonly Dictionary<string, Step> _steps = mission.Job.Steps.ToDictionary(step => step.Id);

    /// <summary>One fault to inject into a run. With no time, it strikes now.</summary>
    /// <exception cref="RequestException">The body is not JSON, or has faults.</exception>
    public static Fault Read(ReadOnlySpan<byte> body, Mission mission)
    {
        var reader = new FaultReader(mission);
        var (fault, warnings) = FieldSet.ReadValid(JsonBody.Parse(body), fields => reader.Read(fields, mustSayWhen: false));

        // A lone fault has no warnings to go with it, so a misspelt time would strike now unremarked: it is refused.
        return warnings.FirstOrDefault(w => w.Code == FieldSet.UnknownFieldCode) is { Message: var message }
            ? throw new RequestException(RequestException.ValidationError, message) { Faults = [new("fault", message)] }
            : fault;
    }

    /// <param name="mustSayWhen">Whether a fault on a satellite needs a time, as it does before the run begins.</param>
    public Fault Read(FieldSet fields, bool mustSayWhen)
    {
        var type = fields["type"].Required(Field.OneOf<FaultType>()).Word<FaultType>();
        var fault = new Fault(type ?? default, ReadValue(fields["value"], type));
        var (kind, who) = fields.OneOf("satellite_id", "step_id");
        var (at, after) = (fields["at_s"], fields["after_s"]);
        if (kind is null)
        {
            fields["satellite_id"].Refuse("the satellite that the fault strikes, unless step_id names a step that runs on it");
            return fault;
        }

        if (kind == "step_id")
        {
            RefuseIfGiven(at, "left out beside step_id, which goes with after_s");
            return fault with { StepId = ReadStepId(who), AfterS = after.Number(Bounds.DurationS) ?? 0 };
        }

        RefuseIfGiven(after, "left out beside satellite_id, which goes with at_s");
        return fault with
        {
            SatelliteId = who.Id() is { } word && _roster.Single(word, who) is { } index ? _roster.Members[index].Id : null,
            AtS = (mustSayWhen && !after.IsGiven ? at.RequiredNumber(Bounds.DurationS) : at.Number(Bounds.DurationS)) ?? 0,
        };
    }

    private static double? ReadValue(Field value, FaultType? type)
    {
        if (type is FaultType.Battery or FaultType.Temperature)
        {
            return value.RequiredNumber(type == FaultType.Battery ? Percent : Bounds.TemperatureC);
        }

        value.Ignore("only a battery or temperature fault has a value");
        return null;
    }

    private static void RefuseIfGiven(Field field, string wanted)
    {
        if (field.IsGiven)
        {
            field.Refuse(wanted);
        }
    }

    private string? ReadStepId(Field field)
    {
        var id = field.Id();
        if (id is not null && _steps.GetValueOrDefault(id) is null or { Location: StepLocation.Ground })
        {
            var onboard = mission.Job.Steps.Where(step => step.Location != StepLocation.Ground).Select(step => step.Id);
            field.Refuse($"the id of a step that may run on board ({Wording.List([.. onboard], most: 10)})");
        }

        return id;
    }
}

using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Presets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>A step as it was written, whose satellites are not yet looked up in the fleet.</summary>
/// <param name="Source">Its object in the request.</param>
/// <param name="Pins">The field that lists its eligible satellites.</param>
internal sealed record StepEntry(Step Step, Field Source, Field Pins);

internal sealed record JobEntry(string Name, IReadOnlyList<StepEntry> Steps, Policy Policy, Security Security);

/// <summary>Reads a request's job, a preset or its own, with the policy and security that override the job's.</summary>
internal static class JobReader
{
    public const int MaxSteps = 10_000;

    private static readonly Bounds Confidence = new("a chance below 1 (95% is 0.95)", 0, 0.999_999_999);

    /// <param name="stationIds">The stations that the job may allow.</param>
    public static JobEntry Read(FieldSet request, IReadOnlyList<string> stationIds)
    {
        var (kind, source) = request.OneOf("custom_job", "preset_id");
        if (kind is null)
        {
            var presets = Wording.List([.. PresetCatalog.All.Select(p => p.Id)]);
            request["custom_job"].Refuse($"a job, {{\"steps\": [...]}}, unless preset_id names one of {presets}");
        }
        else if (kind == "preset_id")
        {
            source = source with { Value = source.Choice(PresetCatalog.All, p => p.Id)?.Job ?? default };
        }

        var job = source.IsGiven ? source.Object(fields => ReadJob(fields, stationIds)) : new JobEntry("", [], new(), new());
        return WithTerms(job, request, stationIds);
    }

    private static JobEntry ReadJob(FieldSet fields, IReadOnlyList<string> stationIds)
    {
        var list = fields["steps"];
        var faultsBefore = fields.Findings.FaultCount;
        var entries = list.List(fields.Findings.Limits.Steps);
        var steps = JobSize.HasRoomForDependencies(entries, fields.Findings)
            ? entries.Select(step => step.Object(StepReader.Read)).OfType<StepEntry>().ToList()
            : [];
        if (steps.Count == 0 && fields.Findings.FaultCount == faultsBefore)
        {
            list.Refuse("a list of one or more steps");
        }

        CheckGraph(list, steps);
        return WithTerms(new JobEntry(fields["name"].Text() ?? "custom job", steps, new(), new()), fields, stationIds);
    }

    private static void CheckGraph(Field list, List<StepEntry> steps)
    {
        var indexById = new Dictionary<string, int>();
        foreach (var (_, entry) in steps.Index().Where(s => !indexById.TryAdd(s.Item.Step.Id, s.Index)))
        {
            entry.Source.Fault($"has the same id as {steps[indexById[entry.Step.Id]].Source.Path}. Give each step its own.");
        }

        foreach (var (step, source, _) in steps)
        {
            foreach (var stranger in step.DependsOn.Where(id => !indexById.ContainsKey(id)))
            {
                source.Inner("depends_on").Fault($"names {Wording.Quote(stranger)}; it must name the id of a step of the job.");
            }
        }

        var parents = steps.ConvertAll(s => s.Step.DependsOn.Where(indexById.ContainsKey).Select(id => indexById[id]).ToArray());
        foreach (var cycle in Cycles.In(parents))
        {
            list.Fault(
                $"depend on each other in a cycle: {Cycles.Spell(cycle, i => steps[i].Step.Id)}. Remove one of these from depends_on.");
        }
    }

    private static JobEntry WithTerms(JobEntry job, FieldSet fields, IReadOnlyList<string> stationIds) => job with
    {
        Policy = fields["policy"].Object(policy => Override(job.Policy, policy)),
        Security = fields["security"].Object(security => Override(job.Security, security, stationIds)),
    };

    private static Policy Override(Policy policy, FieldSet fields) => new()
    {
        Objective = fields["objective"].Word<Objective>() ?? policy.Objective,
        DeadlineOrbits = fields["deadline_orbits"].Number(Bounds.Orbits) ?? policy.DeadlineOrbits,
        MinDeliveryConfidence = fields["min_delivery_confidence"].Number(Confidence) ?? policy.MinDeliveryConfidence,
        MaxDataLossFraction = fields["max_data_loss_fraction"].Number(Bounds.Share) ?? policy.MaxDataLossFraction,
    };

    private static Security Override(Security security, FieldSet fields, IReadOnlyList<string> stationIds) => new()
    {
        Encryption = fields["encryption"].Word<Encryption>() ?? security.Encryption,
        AllowedGroundStations = ReadAllowed(fields["allowed_ground_stations"], stationIds) ?? security.AllowedGroundStations,
        DataClassification = fields["data_classification"].Text() ?? security.DataClassification,
        RequireAuthenticatedUplink = fields["require_authenticated_uplink"].Flag() ?? security.RequireAuthenticatedUplink,
        KeyRotationOrbits = fields["key_rotation_orbits"].Number(Bounds.Orbits with { OrZero = true }) ?? security.KeyRotationOrbits,
    };

    private static List<string>? ReadAllowed(Field list, IReadOnlyList<string> stationIds)
    {
        var known = new HashSet<string>(stationIds, StringComparer.OrdinalIgnoreCase);
        var entries = list.List(OptionsReader.MaxStations);
        if (entries.Count == 0)
        {
            list.Ignore("it names no station, so all are allowed");
            return null;
        }

        var allowed = new List<string>();
        foreach (var entry in entries)
        {
            if (entry.Id() is not { } word)
            {
                continue;
            }

            if (known.TryGetValue(word, out var id))
            {
                allowed.Add(id);
            }
            else
            {
                entry.Refuse($"the id of a ground station of the request ({Wording.List(stationIds)})");
            }
        }

        return [.. allowed.Distinct()];
    }
}

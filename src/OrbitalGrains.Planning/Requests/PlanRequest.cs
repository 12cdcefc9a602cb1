using System.Text.Json;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

internal sealed record ResolvedRequest(Mission Mission, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The live fleet that the request named, if it did.</summary>
    public string? FleetId { get; init; }
}

/// <summary>A request for a plan. It is read in two stages, so that the caller can fetch elements between them.</summary>
internal sealed class PlanRequest
{
    private readonly JobEntry _job;
    private readonly Findings _findings;
    private TheatreEntry _theatre;

    private PlanRequest(FieldSet fields, DateTimeOffset? now, IReadOnlyList<string>? defaultFleetIds)
    {
        _findings = fields.Findings;
        _theatre = TheatreEntry.Read(fields, now, defaultFleetIds);
        _job = JobReader.Read(fields, [.. _theatre.Options.Stations.Select(station => station.Id)]);
        Run = fields["run"] is { IsGiven: true } run ? run.Value : null;
        if (_theatre.Fleet.FirstOrDefault(entry => entry.Bus is null) is { } bare)
        {
            _findings.Warn(
                "default_bus", $"No bus is given for satellite {Wording.Quote(bare.Id)}, so it and any like it count as a microsat.");
        }
    }

    /// <summary>When the plan starts. Of several epochs of a satellite, the one nearest this is the one to use.</summary>
    public DateTimeOffset Start => _theatre.Options.Start;

    /// <summary>The satellites whose elements the request does not hold.</summary>
    public IReadOnlyCollection<long> CatalogNumbers => _theatre.CatalogNumbers;

    /// <summary>The live fleet that the request names, whose members the caller hands to <see cref="UseFleet"/>.</summary>
    public string? FleetId => _theatre.FleetId;

    /// <summary>The <c>run</c> block as it was written. Planning ignores it.</summary>
    public JsonElement? Run { get; }

    /// <param name="now">The start, where the request gives none. Without it, the request must give one.</param>
    /// <param name="defaultFleetIds">The fleet, where the request names none.</param>
    /// <exception cref="RequestException">The body is not a JSON object. Other faults wait for <see cref="Resolve"/>.</exception>
    public static PlanRequest Read(
        ReadOnlySpan<byte> body, DateTimeOffset? now, IReadOnlyList<string>? defaultFleetIds = null, RequestLimits? limits = null) =>
        Read(JsonBody.Parse(body, limits), now, defaultFleetIds);

    public static PlanRequest Read(Field body, DateTimeOffset? now, IReadOnlyList<string>? defaultFleetIds = null) =>
        body.Object(fields => new PlanRequest(fields, now, defaultFleetIds));

    /// <param name="members">Null where there is no such fleet, which <see cref="Resolve"/> then tells as a fault.</param>
    public void UseFleet(IReadOnlyList<LiveMember>? members) => _theatre = _theatre.With(members);

    /// <param name="catalog">Gives the elements of each of <see cref="CatalogNumbers"/>, or null for one that is not known.</param>
    /// <param name="importAdvice">Tells the sender how to supply elements that are missing.</param>
    /// <exception cref="RequestException">The request has faults.</exception>
    /// <exception cref="PlanningException">The whole fleet has decayed, or a satellite that a step needs.</exception>
    public ResolvedRequest Resolve(Func<long, ElementSet?> catalog, string importAdvice = NamedFleet.ImportAdvice)
    {
        var findings = _findings.Copy();
        var fleet = _theatre.ResolveFleet(catalog, importAdvice, findings);
        var binder = new StepBinder(fleet, findings);
        var steps = _job.Steps.Select(binder.Bind).ToList();
        JobSize.Check(steps, _theatre, findings);
        findings.ThrowIfFaulty();

        var (theatre, decayed) = _theatre.WithoutDecayed(fleet.Satellites, findings);
        var job = new Job(_job.Name, steps.ConvertAll(step => binder.Without(decayed, step)), _job.Policy, _job.Security);
        var mission = new Mission(theatre, job, fleet.Satellites[0].Elements.PeriodS) { Effort = _theatre.Options.Effort };
        return new(mission, findings.Warnings) { FleetId = FleetId };
    }
}

using System.Text.Json.Serialization;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Documents;

/// <summary>A plan as its users read it. It is not sealed, so that a service can add to it.</summary>
internal record PlanDocument
{
    public required string Id { get; init; }

    /// <summary>In UTC, like every time of a document.</summary>
    public required DateTime CreatedAt { get; init; }

    /// <summary>The version of the planner that made it.</summary>
    public required string Version { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    public required JobDocument Job { get; init; }

    /// <summary>Those that run a step or take part in a hop, in the fleet's order.</summary>
    public required IReadOnlyList<SatelliteDocument> Satellites { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LoneSatelliteDocument? Satellite { get; init; }

    public required OrbitalEnvironmentDocument OrbitalEnvironment { get; init; }

    /// <summary>In the job's order.</summary>
    public required IReadOnlyList<PlacementDocument> PlacementDecisions { get; init; }

    public required TimelineDocument Plan { get; init; }

    public required TransferScheduleDocument TransferSchedule { get; init; }

    public required ErrorBudgetDocument ErrorBudget { get; init; }

    public required SecuritySummaryDocument SecuritySummary { get; init; }

    public required CriticalPathDocument CriticalPath { get; init; }

    /// <param name="schedule">A valid first plan of the request's mission.</param>
    public static PlanDocument Create(string id, DateTimeOffset createdAt, ResolvedRequest request, Sky sky, Schedule schedule)
    {
        var mission = request.Mission;
        var (job, fleet) = (mission.Job, mission.Theatre.Satellites);
        var sending = TransferScheduleDocument.Of(job, sky, schedule);
        var waits = new Waits(new JobGraph(job), schedule);
        var used = schedule.Placements.Select(p => p.Place)
            .Concat(schedule.Transfers.SelectMany(t => t.Hops).SelectMany(hop => hop.Satellites))
            .Where(place => place != Place.Ground).Distinct().Order().Select(place => fleet[place]);
        return new PlanDocument
        {
            Id = id,
            CreatedAt = createdAt.UtcDateTime,
            Version = typeof(PlanDocument).Assembly.GetName().Version!.ToString(3),
            Warnings = [.. request.Warnings, .. RechargeWarnings.Of(mission, sky, schedule)],
            Job = JobDocument.Of(job),
            Satellites = [.. used.Select(s => new SatelliteDocument(s.Id, s.Name, s.IsRelay, s.Elements, s.Bus))],
            Satellite = fleet is [var lone] ? LoneSatelliteDocument.Of(lone) : null,
            OrbitalEnvironment = OrbitalEnvironmentDocument.Of(sky),
            PlacementDecisions = [.. schedule.Placements.OrderBy(p => p.Step).Select(p => PlacementDocument.Of(mission, p, waits.Of(p)))],
            Plan = TimelineDocument.Of(mission, schedule, sending.TotalTransferTimeS),
            TransferSchedule = sending,
            ErrorBudget = new(
                WireSizer.BitErrorRate,
                sending.Transfers.Total(t => t.FecOverheadMb),
                sending.Transfers.Total(t => t.RetransmissionReserveMb),
                schedule.DeliveryConfidence),
            SecuritySummary = new(
                job.Security.Encryption, sending.Transfers.Total(t => t.EncryptionOverheadMb), job.Security.DataClassification),
            CriticalPath = CriticalPathDocument.Of(mission, schedule, waits),
        };
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrbitalGrains.Execution.Events;

/// <summary>One entry of a log, as it is stored and served.</summary>
/// <param name="Seq">Counts from 1, with no gap and no repeat.</param>
/// <param name="Timestamp">In UTC.</param>
/// <param name="TimestampS">The mission time at which the event was due. It never goes back.</param>
/// <param name="JobId">The plan's id.</param>
internal sealed record RunEvent(
    long Seq,
    string Type,
    DateTime Timestamp,
    double TimestampS,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? JobId,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? StepId,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? SatelliteId,
    JsonElement Payload)
{
    /// <summary>An event at a mission time, which is kept to the microsecond.</summary>
    public static RunEvent At(
        DateTimeOffset start, long seq, string type, double atS, string jobId, string? stepId, string? satelliteId, object payload) =>
        new(seq, type, start.UtcDateTime.AddTicks(10 * (long)Math.Round(atS * 1e6)), Math.Round(atS, 6),
            jobId, stepId, satelliteId, Payloads.Of(payload));

    [JsonIgnore]
    public bool EndsTheRun => Type is EventTypes.JobCompleted or EventTypes.JobFailed or EventTypes.JobCancelled;
}

internal sealed record EventPage(IReadOnlyList<RunEvent> Events, long Total, long Offset, int Limit);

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
    [JsonIgnore]
    public bool EndsTheRun => Type is EventTypes.JobCompleted or EventTypes.JobFailed or EventTypes.JobCancelled;
}

internal sealed record EventPage(IReadOnlyList<RunEvent> Events, long Total, long Offset, int Limit);

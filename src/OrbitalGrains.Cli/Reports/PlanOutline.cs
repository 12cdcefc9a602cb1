using System.Text.Json;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Documents;

namespace OrbitalGrains.Cli.Reports;

/// <summary>What the reports need of a plan's document, which is the same from this process and from a service.</summary>
/// <param name="Satellites">Those that the plan uses.</param>
internal sealed record PlanOutline(
    string Id,
    IReadOnlyList<Warning> Warnings,
    PlanOutline.JobOutline Job,
    IReadOnlyList<PlanOutline.Named> Satellites,
    PlanOutline.Horizon OrbitalEnvironment,
    TimelineDocument Plan,
    TransferScheduleDocument TransferSchedule)
{
    public static PlanOutline Of(RawJson document) => JsonSerializer.Deserialize<PlanOutline>(document.Utf8.Span, Json.Options)!;

    public sealed record Named(string Id, string Name);

    public sealed record JobOutline(string Name, IReadOnlyList<Named> Steps);

    public sealed record Horizon(DateTimeOffset PredictionStart);
}

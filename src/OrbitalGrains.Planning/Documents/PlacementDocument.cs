using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Documents;

/// <param name="SatelliteId">Null on the ground.</param>
/// <param name="Reason">Why the step is there, and what it waited for.</param>
/// <param name="QualityTier">Null but for a window step.</param>
internal sealed record PlacementDocument(string StepId, StepLocation Location, string? SatelliteId, string Reason, Tier? QualityTier)
{
    public static PlacementDocument Of(Mission mission, Placement placement, Wait wait) => new(
        mission.Job.Steps[placement.Step].Id,
        TimelineDocument.LocationOf(placement),
        mission.Theatre.SatelliteIdOf(placement.Place),
        ReasonOf(mission, placement, wait, Voice.OfDocument(mission)),
        placement.Tier);

    public static string ReasonOf(Mission mission, Placement placement, Wait wait, Voice voice)
    {
        var step = mission.Job.Steps[placement.Step];
        var start = voice.Start(placement.StartS, wait.ReadyS, voice.Input(wait), voice.Waiting(wait));
        var passedOver = wait.Cause is not null && placement.Deferrals is [var first, ..]
            ? $" ({placement.Deferrals.Count} passed over, the first at {voice.Time(first.Window.StartS)}: {first.Reason.TrimEnd('.')})"
            : "";
        return $"Runs {Where(mission, step, placement, wait, voice)}{How(step, placement)}; {start}{passedOver}.";
    }

    private static string Where(Mission mission, Step step, Placement placement, Wait wait, Voice voice)
    {
        var chosen = $"chosen for the objective {Json.Word(mission.Job.Policy.Objective)}";
        if (placement.Place == Place.Ground)
        {
            return $"on the ground, {(step.Location == StepLocation.Ground ? "as the job asks" : chosen)}";
        }

        var isForced = step.Location == StepLocation.Onboard;
        var why = isForced && step.EligibleSatellites is [_] ? "the only eligible satellite"
            : isForced && mission.Theatre.Satellites is [_] ? "the only satellite"
            : step.Target is not null ? "which passes over its target"
            : wait.LastInput is { } parent && parent.Place == placement.Place
                && mission.Job.Steps[parent.Step].WorkAt(parent.Tier).OutputMb > 0
                ? $"where the output of {voice.Step(parent.Step)} is made"
            : chosen;
        return $"on {voice.Satellite(placement.Place)}, {why}";
    }

    private static string How(Step step, Placement placement) => step.Type switch
    {
        StepType.Eclipse => ", within one eclipse",
        StepType.Window when placement.Tier == step.Window!.PreferredTier =>
            $", at its preferred tier, {Json.Word(step.Window.PreferredTier)}",
        StepType.Window => $", at tier {Json.Word(placement.Tier!.Value)}, the highest that its window and the bus allow",
        StepType.Pass =>
            placement.Segments.Count > 1 ? $", in {placement.Segments.Count} segments within ground passes" : ", within a ground pass",
        _ => "",
    };
}

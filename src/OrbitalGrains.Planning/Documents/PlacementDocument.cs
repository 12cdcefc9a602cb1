using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Documents;

/// <param name="SatelliteId">Null on the ground.</param>
/// <param name="Reason">Why the step is there, and what it waited for.</param>
/// <param name="QualityTier">Null but for a window step.</param>
internal sealed record PlacementDocument(string StepId, StepLocation Location, string? SatelliteId, string Reason, Tier? QualityTier)
{
    public static PlacementDocument Of(Mission mission, Placement placement, Wait wait)
    {
        var step = mission.Job.Steps[placement.Step];
        var reason = $"Runs {Where(mission, step, placement, wait)}{How(step, placement)}; {When(mission, placement, wait)}.";
        return new(step.Id, TimelineDocument.LocationOf(placement), mission.Theatre.SatelliteIdOf(placement.Place), reason, placement.Tier);
    }

    private static string Where(Mission mission, Step step, Placement placement, Wait wait)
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
            : wait.LastInput is { } parent && parent.Place == placement.Place && mission.Job.Steps[parent.Step] is var maker
                && maker.WorkAt(parent.Tier).OutputMb > 0 ? $"where the output of {maker.Id} is made"
            : chosen;
        return $"on {mission.Theatre.IdOf(placement.Place)}, {why}";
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

    private static string When(Mission mission, Placement placement, Wait wait)
    {
        var steps = mission.Job.Steps;
        var input = wait.LastInput is not { } parent ? null
            : wait.ReadyS > parent.EndS ? $"the output of {steps[parent.Step].Id} arrives"
            : $"{steps[parent.Step].Id} ends";
        if (wait.Cause is not { } cause)
        {
            return input is null ? "it starts at once" : $"it starts as soon as {input}";
        }

        var ready = input is null ? "it is ready at once" : $"it is ready at {wait.ReadyS:0.#} s, when {input},";
        var waiting = wait.Blocker is { } blocker ? $"waiting for {steps[blocker.Step].Id} to end" : CriticalPathDocument.Words(cause);
        var passedOver = placement.Deferrals is [var first, ..]
            ? $" ({placement.Deferrals.Count} passed over, the first at {first.Window.StartS:0.#} s: {first.Reason.TrimEnd('.')})"
            : "";
        return $"{ready} and spends {placement.StartS - wait.ReadyS:0.#} s {waiting}{passedOver}";
    }
}

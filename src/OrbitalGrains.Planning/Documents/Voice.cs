using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Documents;

/// <summary>How a sentence names places, steps and times: as a plan's other fields do, or as a drawing of it does.</summary>
internal sealed record Voice(Func<int, string> Satellite, Func<int, string> Step, Func<double, string> Time)
{
    /// <summary>Ids and seconds.</summary>
    public static Voice OfDocument(Mission mission) =>
        new(mission.Theatre.IdOf, step => mission.Job.Steps[step].Id, timeS => $"{timeS:0.#} s");

    /// <summary>Names, and the clock's time for all but a moment.</summary>
    public static Voice OfDrawing(Mission mission) => new(
        satellite => mission.Theatre.Satellites[satellite].Name,
        step => mission.Job.Steps[step].Name,
        timeS => timeS < 60 ? $"{timeS:0.#} s" : Clock(timeS));

    /// <summary>Mission time as h:mm:ss.</summary>
    public static string Clock(double seconds)
    {
        var whole = (long)Math.Round(seconds);
        return $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}";
    }

    public string PlaceName(int place) => place == Place.Ground ? "the ground" : Satellite(place);

    /// <summary>What made a step ready, as in "as soon as ..."; null if it needs nothing.</summary>
    public string? Input(Wait wait) => wait.LastInput is not { } parent ? null
        : wait.ReadyS > parent.EndS ? $"the output of {Step(parent.Step)} arrives"
        : $"{Step(parent.Step)} ends";

    /// <summary>What held back a step that was ready; null if nothing did.</summary>
    public string? Waiting(Wait wait) => wait.Blocker is { } blocker ? $"waiting for {Step(blocker.Step)} to end"
        : wait.Cause is { } cause ? CriticalPathDocument.Words(cause)
        : null;

    /// <summary>The clause that tells when a step starts.</summary>
    public string Start(double startS, double readyS, string? input, string? waiting) => waiting is null
        ? $"it starts {(input is null ? "at once" : $"as soon as {input}")}"
        : $"it is ready {(input is null ? "at once" : $"at {Time(readyS)}, when {input},")} and spends {Time(startS - readyS)} {waiting}";
}

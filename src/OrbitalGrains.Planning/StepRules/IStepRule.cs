using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.StepRules;

/// <summary>Where a type of step may sit on one satellite's timeline. The scheduler knows step types only through this.</summary>
internal interface IStepRule
{
    /// <summary>The sitting that ends first, with nothing booked; null if none ends by the limit.</summary>
    Sitting? Fit(Berth berth, double readyS, double limitS);

    /// <summary>Why <see cref="Fit"/> finds nothing, as a clause that names the limit and by how much it binds.</summary>
    string Explain(Berth berth, double readyS, double limitS);

    static IStepRule For(Step step) => step.Type switch
    {
        StepType.Eclipse => EclipseRule.Instance,
        StepType.Window => WindowRule.Instance,
        StepType.Pass => PassRule.Instance,
        _ => StandardRule.Instance,
    };
}

internal sealed record Sitting(IReadOnlyList<Interval> Segments, Tier? Tier = null, EclipseGuard? Guard = null)
{
    public IReadOnlyList<Deferral> Deferrals { get; init; } = [];

    public double EndS => Segments[^1].EndS;

    public static Sitting From(double startS, double durationS) => new([new(startS, startS + durationS)]);
}

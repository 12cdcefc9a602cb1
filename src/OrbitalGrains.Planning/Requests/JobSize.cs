using System.Text.Json;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Refuses a job that is too large as a whole, though each of its steps is within bounds.</summary>
internal static class JobSize
{
    /// <summary>A satellite's path and eclipses cost about as much as a few sites do, so fewer count as this many.</summary>
    public const int LeastSites = 4;

    /// <summary>Comes before the steps are read, since reading millions of entries would take long.</summary>
    public static bool HasRoomForDependencies(IReadOnlyList<Field> steps, Findings findings)
    {
        var lists = steps.Where(step => step.IsObject).Select(step => new FieldSet(step with { Findings = new() })["depends_on"]);
        var count = lists.Sum(list => list.Value.ValueKind == JsonValueKind.Array ? list.Value.GetArrayLength() : list.IsGiven ? 1.0 : 0);
        return Keep(findings, count, "entries of depends_on", "dependencies", findings.Limits.Dependencies, "Join wide stages by one step");
    }

    public static void Check(IReadOnlyList<Step> steps, TheatreEntry theatre, Findings findings)
    {
        var (limits, fleet) = (findings.Limits, theatre.Fleet.Count);
        Keep(findings, steps.Sum(CheckpointsOf), "checkpoints", "checkpoints", limits.Checkpoints, "Lengthen checkpoint_interval_s");

        // Each target, and eclipse, is looked for from every satellite that may run its step.
        var views = Math.Max(
            steps.Where(step => step.Target is not null).GroupBy(step => step.Target).Sum(SatellitesFor),
            LeastSites * SatellitesFor(steps.Where(step => step.Target is not null || step.Eclipse is not null)));
        Keep(
            findings,
            views * theatre.Options.HorizonS / 3600,
            $"satellites times hours times targets (which, or an eclipse step, count as {LeastSites} at least)",
            "satellite_site_hours",
            limits.SatelliteSiteHours,
            "Ask for fewer of them, or give the steps eligible_satellites");

        double SatellitesFor(IEnumerable<Step> some) =>
            Math.Min(fleet, some.Sum(step => (double)(step.EligibleSatellites?.Count ?? fleet)));
    }

    public static double LongestS(Step step) =>
        step.Window?.Tiers.Values.Select(work => work.ComputeS).DefaultIfEmpty().Max() ?? step.DurationS;

    private static double CheckpointsOf(Step step) =>
        step.CheckpointIntervalS > 0 ? Math.Floor(LongestS(step) / step.CheckpointIntervalS) : 0;

    private static bool Keep(Findings findings, double count, string what, string limit, int most, string advice)
    {
        if (count > most)
        {
            findings.Fault("custom_job.steps", $"The job has {count:0} {what}, and the limit {limit} is {most}. {advice}.");
        }

        return count <= most;
    }
}

using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Refuses a job that is too large as a whole, though each of its steps is within bounds.</summary>
internal static class JobSize
{
    public static void Check(IReadOnlyList<Step> steps, TheatreEntry theatre, Findings findings)
    {
        var limits = findings.Limits;
        Keep(steps.Sum(step => (double)step.DependsOn.Count), limits.Dependencies, "dependencies", "entries of depends_on",
            "Join wide stages through one step");
        Keep(steps.Sum(CheckpointsOf), limits.Checkpoints, "checkpoints", "checkpoints", "Lengthen checkpoint_interval_s");

        // Each target is looked for from every satellite that may run its step.
        var views = steps.Where(step => step.Target is not null).GroupBy(step => step.Target)
            .Sum(sharing => Math.Min(theatre.Fleet.Count, sharing.Sum(step => (double)(step.EligibleSatellites?.Count ?? theatre.Fleet.Count))));
        Keep(views * theatre.Options.HorizonS / 3600, limits.SatelliteSiteHours, "satellite_site_hours", "targets times satellites times hours",
            "Ask for fewer of them, or give the steps eligible_satellites");

        void Keep(double count, int most, string limit, string what, string advice)
        {
            if (count > most)
            {
                findings.Fault("custom_job.steps", $"The job has {count:0} {what}, and the limit {limit} is {most}. {advice}.");
            }
        }
    }

    public static double LongestS(Step step) => step.Window?.Tiers.Values.Select(work => work.ComputeS).DefaultIfEmpty().Max() ?? step.DurationS;

    private static double CheckpointsOf(Step step) => step.CheckpointIntervalS > 0 ? Math.Floor(LongestS(step) / step.CheckpointIntervalS) : 0;
}

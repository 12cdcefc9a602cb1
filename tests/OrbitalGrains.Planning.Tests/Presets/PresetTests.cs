using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Presets;
using OrbitalGrains.Planning.Tests.Requests;

namespace OrbitalGrains.Planning.Tests.Presets;

public sealed class PresetTests
{
    [Theory]
    [InlineData("onboard-ml-inference", 4, 10, 0, Objective.MinLatency, 3)]
    [InlineData("split-learning", 9, 35, 5, Objective.Balanced, 6)]
    [InlineData("earth-observation-qa", 8, 400, 0, Objective.MaxReliability, 8)]
    [InlineData("federated-learning", 10, 3.5, 5.5, Objective.Balanced, 6)]
    [InlineData("resilient-store-forward", 5, 150, 100, Objective.MaxReliability, 4)]
    internal void A_preset_reads_with_no_warning_and_has_its_figures(
        string id, int steps, double downMb, double upMb, Objective goal, int orbits)
    {
        var request = Sample.Resolve($"'custom_job': null, 'preset_id': '{id.ToUpperInvariant()}'");
        var job = request.Mission.Job;
        var graph = new JobGraph(job);
        Assert.Empty(request.Warnings);
        Assert.Equal((steps, steps), (job.Steps.Count, PresetCatalog.All.Single(preset => preset.Id == id).Steps));
        Assert.Equal((goal, orbits), (job.Policy.Objective, job.Policy.DeadlineOrbits));
        Assert.Equal((downMb, upMb), (CrossingMb(StepLocation.Onboard), CrossingMb(StepLocation.Ground)));

        double CrossingMb(StepLocation from) => job.Steps
            .Where((step, i) => step.Location == from
                && (graph.Children[i].Any(child => job.Steps[child].Location != from)
                    || (from == StepLocation.Onboard && graph.IsResult(i))))
            .Sum(step => step.OutputDataMb);
    }
}

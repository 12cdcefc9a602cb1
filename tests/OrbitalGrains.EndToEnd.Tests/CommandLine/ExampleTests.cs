using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class ExampleTests
{
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.json").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_runs_to_success(string name)
    {
        var outcome = await Orbital.RunAsync("run", Repository.PathOf($"examples/{name}"), "--speed", "0");

        Assert.Contains("Verdict: completed", outcome.Expect(0).Output);
    }
}

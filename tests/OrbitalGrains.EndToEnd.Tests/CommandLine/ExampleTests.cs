using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class ExampleTests
{
    private static readonly string[] Names =
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.json").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public static TheoryData<string> Examples => [.. Names];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_is_printed_exactly_and_runs_to_success_from_a_pipe(string name)
    {
        using var scratch = new Scratch();

        var outcome = await Orbital.InShellAsync(
            $"""orbital examples {name} | tee "$COPY" | orbital run - --speed 0""", new() { ["COPY"] = scratch.PathOf("job.json") });

        Assert.Contains("Verdict: completed", outcome.Expect(0).Output);
        Assert.Equal(File.ReadAllBytes(Repository.PathOf($"examples/{name}.json")), File.ReadAllBytes(scratch.PathOf("job.json")));
    }

    [Fact]
    public async Task All_are_listed_and_an_unknown_name_gets_the_nearest()
    {
        var lines = (await Orbital.RunAsync("examples")).Expect(0).Output.TrimEnd().Split('\n');
        var unknown = (await Orbital.RunAsync("examples", "wildfyre")).Expect(2);

        Assert.Equal(Names, lines.Skip(1).Select(line => line.Split(' ')[0]).Order());
        Assert.Equal(Names, (await Orbital.RunAsync("examples", "--json")).Expect(0).Json["examples"].Each("name").Order());
        Assert.Contains("the nearest is wildfire", unknown.Errors);
        Assert.Empty(unknown.Output);
    }
}

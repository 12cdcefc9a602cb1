using System.Runtime.Versioning;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Serving;

[Collection(nameof(ServiceFixture))]
public sealed class ServeCommandTests(ServiceFixture service) : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--limit", "step=5", "steps")]
    [InlineData("--limit", "steps=10001", "from 1 to 10000")]
    [InlineData("--urls", "5080", "not an http address")]
    [InlineData("--storage", "disk", "connection string")]
    [InlineData("--storage", "http://127.0.0.1:1/account", "An account's URL has the form")]
    [InlineData("--silo-address", "somewhere", "neither 'auto' nor")]
    [InlineData("--silo-address", "auto", "give --storage")]
    [InlineData("--silo-port", "70000", "from 1 to 65535")]
    [InlineData("--retain-days", "0", "more than 0")]
    [InlineData("--sync-every-hours", "1", "from 2")]
    [InlineData("--sync-group", "a b", "CelesTrak group")]
    public async Task A_bad_option_is_refused_before_anything_starts(string option, string value, string cause)
    {
        string[] urls = option == "--urls" ? [] : ["--urls", "http://127.0.0.1:0"];

        var outcome = await Orbital.RunAsync(["serve", "--data", _scratch.Folder, option, value, .. urls]);

        Assert.Contains(cause, outcome.Expect(2).Errors);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Folder));
    }

    [Fact]
    public async Task It_says_where_the_console_is() =>
        Assert.Equal($"The console is at {service.Server.Url}/", await service.Server.Process.WaitForLineAsync("console"));

    [Fact]
    public async Task A_port_in_use_is_told() =>
        Assert.Contains(
            "is in use", (await Orbital.RunAsync("serve", "--urls", service.Server.Url, "--data", _scratch.Folder)).Expect(1).Errors);

    [Fact]
    public async Task A_second_service_on_one_data_folder_is_refused_and_harms_nothing()
    {
        var outcome = await ServeAsync(service.Data.Folder);

        Assert.Contains("is using the data folder", outcome.Expect(1).Errors);
        Assert.NotNull((await service.Server.GetAsync("/api/deployments"))["total"]);
    }

    [Fact]
    public async Task A_second_silo_on_the_same_storage_serves_the_same_runs()
    {
        using var data = new Scratch();
        await using var first = await Server.StartAsync(["--data", data.Folder]);
        await using var second = await Server.StartAsync(
            ["--data", data.Folder, "--storage", File.ReadAllText(data.PathOf("connection-string"))]);

        var run = await second.DeployAsync(await first.PlanAsync(Samples.Request()), speed: 1000);
        using var feed = await first.OpenFeedAsync(run);

        Assert.Equal((await feed.ReadFeedAsync()).Text(), (await second.EventsAsync(run)).Text());
    }

    [Fact]
    public async Task Without_Node_it_says_what_to_do_and_memory_storage_still_serves()
    {
        var noPrograms = new Dictionary<string, string> { ["PATH"] = _scratch.Folder };

        Assert.Matches("Install Node.js.*--storage", (await ServeAsync(_scratch.Folder, noPrograms)).Expect(1).Errors);

        await using var server = await Server.StartAsync(["--storage", "memory"], noPrograms);
        await server.WaitForStatusAsync(await server.DeployAsync(await server.PlanAsync(Samples.Request()), speed: 0), "completed");
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task An_install_that_broke_off_is_made_again_and_two_services_share_one()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in for npm is a shell script.");

        // Its first run leaves a script behind and fails. Later runs put an Azurite in place that only says who it is.
        var npm = _scratch.Write("npm", """
            #!/bin/sh
            mkdir -p node_modules/azurite/dist/src
            echo run >> "$RUNS"
            echo "console.log('installed by run $(grep -c run "$RUNS")')" > node_modules/azurite/dist/src/azurite.js
            [ "$(grep -c run "$RUNS")" -gt 1 ] || { echo 'the network is down' >&2; exit 1; }
            """);
        File.SetUnixFileMode(npm, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var environment = new Dictionary<string, string>
        {
            ["PATH"] = $"{_scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}",
            ["XDG_CACHE_HOME"] = _scratch.PathOf("cache"),
            ["RUNS"] = _scratch.PathOf("runs"),
        };

        var broken = await ServeAsync(_scratch.PathOf("a"), environment);
        var both = await Task.WhenAll(ServeAsync(_scratch.PathOf("a"), environment), ServeAsync(_scratch.PathOf("b"), environment));

        Assert.Contains("the network is down", broken.Expect(1).Errors);
        Assert.All(both, outcome => Assert.Matches("(?s)Azurite did not start.*installed by run 2", outcome.Expect(1).Errors));
        Assert.Equal(2, File.ReadAllLines(_scratch.PathOf("runs")).Length);
    }

    private static async Task<Outcome> ServeAsync(string data, Dictionary<string, string>? environment = null)
    {
        await using var orbital = new Orbital(["serve", "--urls", "http://127.0.0.1:0", "--data", data], environment);
        return await orbital.EndAsync();
    }
}

using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Manual;

public sealed class ManualTests(ManualTests.Service service) : IClassFixture<ManualTests.Service>
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task What_a_page_shows_works(string name)
    {
        var faults = await FaultsInAsync(Page.Read(name));

        Assert.True(faults == "", faults);
    }

    [Fact]
    public void The_README_leads_to_every_page() =>
        Assert.Empty(Page.Names.Skip(1).Select(Repository.PathOf).Except(Page.Read("README.md").Links.Select(link => link.Path)));

    /// <param name="markdown">With three tildes for a fence, and a bar for the end of a line.</param>
    [Theory]
    [InlineData("~~~sh|false|true|~~~", "wrong.md:1: exit code 1")]
    [InlineData("~~~sh|false && true|~~~", "exit code 1")]
    [InlineData("<!-- not run: -->|~~~sh|false|~~~", "exit code 1")]
    [InlineData("~~~sh|echo \"$(curl 127.0.0.1:5080/v1/none)\"|~~~", "404")]
    [InlineData("~~~sh|echo https://example.invalid|~~~", "leaves loopback")]
    [InlineData("~~~sh|echo --urls 'http://*:5080'|~~~", "leaves loopback")]
    [InlineData("~~~sh|dotnet build|~~~", "Only the orbital command")]
    [InlineData("~~~sh|echo one two|~~~|~~~text|two|one|~~~", "do not print 'one'")]
    [InlineData("""~~~json|{"satellite_id": 25544, "preset_id": "onboard-ml-inference", "bsu": 1}|~~~""", "bsu")]
    [InlineData("""~~~json|{"preset_id": "none"}|~~~""", "400")]
    [InlineData("~~~toml|[helth]|~~~", "the nearest is health")]
    [InlineData("~~~bash|true|~~~", "its language")]
    [InlineData("<!-- not run: it needs Azure -->|~~~sh|key=$(orbital keys create --scop read)|~~~", "the nearest is --scope")]
    [InlineData("`orbital fleet aply FILE`", "there is no aply")]
    [InlineData("`orbital plan [--png FILE]`", "there is no --png")]
    [InlineData("[a page](none.md)", "docs/none.md")]
    [InlineData("[a section](../README.md#none)", "README.md#none")]
    public async Task A_fault_in_a_page_is_found(string markdown, string fault) =>
        Assert.Contains(fault, await FaultsInAsync(new("docs/wrong.md", markdown.Replace('|', '\n'))));

    private async Task<string> FaultsInAsync(Page page)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux can the default data folder be moved out of the user's own.");
        using var reading = new Reading(page, new(service.Server.Url));
        return string.Join(
            '\n',
            [.. page.BrokenLinks().Select(link => $"There is no {link}"), .. CommandLines.FaultsIn(page), .. await reading.FaultsAsync()]);
    }

    public sealed class Service : IAsyncLifetime
    {
        internal Server Server { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            // A page cannot reach npm.
            await AzuriteInstaller.EnsureAsync(_ => { }, CancellationToken.None);
            Server = await Server.StartAsync(["--storage", "memory"]);
        }

        public ValueTask DisposeAsync() => Server?.DisposeAsync() ?? default;
    }
}

using System.Xml.Linq;
using OrbitalGrains.EndToEnd.Tests.Harness;
using static Microsoft.Playwright.Assertions;

namespace OrbitalGrains.EndToEnd.Tests.Browser;

[Collection(nameof(ConsoleFixture))]
public sealed class SvgTests(ConsoleFixture console)
{
    [Fact]
    public async Task A_plan_is_drawn_to_scale_with_its_names_as_text_and_the_same_here_as_on_a_service()
    {
        using var scratch = new Scratch();
        var request = scratch.Write("job.json", Samples.Request(Samples.Pair(), work: "\"name\": \"</text><script>&\\uffff🛰\","));
        var (here, there) = (scratch.PathOf("here.svg"), scratch.Write("there.svg", "an older drawing"));

        var plan = (await Orbital.RunAsync("plan", request, "--svg", here, "--json")).Expect(0).Json;
        (await Orbital.RunAsync("plan", request, "--svg", there, "--server", console.Server.Url)).Expect(0);

        Assert.Equal(File.ReadAllText(here), File.ReadAllText(there));
        var shapes = XDocument.Load(here).Descendants().ToLookup(element => (string?)element.Attribute("class"));
        var (work, report) = (shapes["step critical"].First(), shapes["step critical"].Last());
        var pxPerS = (double)work.Attribute("width")! / 600;
        var reportS = (double)plan["plan"]!["segments"]![1]!["start_offset_s"]!;
        Assert.Equal(reportS * pxPerS, (double)report.Attribute("x")! - (double)work.Attribute("x")!, 0.2);
        Assert.Equal(["Lead", "Ground"], shapes["lane"].Select(name => name.Value));
        Assert.Contains("work output, lead to gs_", Assert.Single(shapes["arrow critical"]).Value);
        Assert.Contains(shapes["eclipse"], shade => shade.Value.StartsWith("Eclipse: 0:00:00", StringComparison.Ordinal));

        await using var tab = await console.OpenAsync();
        await tab.Page.GotoAsync(new Uri(here).AbsoluteUri);
        await Expect(tab.Page.Locator("text.name").First).ToHaveTextAsync("</text><script>&\ufffd🛰");
    }

    [Fact]
    public async Task A_file_that_is_no_drawing_is_not_replaced()
    {
        using var scratch = new Scratch();
        var request = scratch.Write("job.json", Samples.Request());

        Assert.Contains("not named .svg", (await Orbital.RunAsync("plan", request, "--svg", request)).Expect(2).Errors);
        Assert.Contains("no such folder", (await Orbital.RunAsync("plan", request, "--svg", scratch.PathOf("no/a.svg"))).Expect(2).Errors);
        Assert.Equal(Samples.Request(), File.ReadAllText(request));
    }
}

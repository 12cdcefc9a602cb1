using System.Net;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Fleets;

[Collection(nameof(ServiceFixture))]
public sealed class FleetApiTests(ServiceFixture service)
{
    private Server Api => service.Server;

    [Fact]
    public async Task The_example_fleet_is_applied_commanded_planned_for_followed_and_deleted()
    {
        var file = Repository.PathOf("examples/fleets/survey.toml");
        Assert.Contains("0 of 3 present", (await OrbitalAsync("apply", file)).Expect(0).Output);
        Assert.Contains("is in the fleet \"survey\"", (await OrbitalAsync("apply", file, "--id", "other")).Expect(2).Errors);
        using var feed = await Api.OpenFeedAsync("/v1/fleets/survey", "Last-Event-ID: 1");
        await Task.WhenAll(Api.RegisterAsync("recorder"), Api.RegisterAsync("fore"), Api.RegisterAsync("aft"));

        Assert.Contains(
            "Camera.Aft cannot start in NEW", (await OrbitalAsync("command", "survey", "start", "camera.aft")).Expect(4).Output);
        (await OrbitalAsync("command", "survey", "initialize")).Expect(0);
        await Api.CommandAsync("survey", "launch");
        await Api.CommandAsync("survey", "start");
        await Eventually.Async(async () => await Api.EachAsync("survey", "state") == "RUN RUN RUN");
        Assert.Equal(2121, (int)(await Api.BeatAsync("fore", """ "battery_percent": 9, """))["interval_ms"]!);
        Assert.Matches("Camera.Fore +fore +RUN +TRANSIENT +present +9% .* battery_critical", (await OrbitalAsync("show", "survey")).Output);
        Assert.Equal(["ESSENTIAL", "TRANSIENT", "TRANSIENT"], (await Api.CommandAsync("survey", "get_role"))["satellites"].Each("role"));

        var plan = await Api.PlanAsync(Samples.Request(""" "fleet_id": "survey", """, """ "satellite_id": "Recorder.Main", """));
        Assert.Contains("smallsat", plan["satellites"].Text());

        var log = await Api.EventsAsync("/v1/fleets/survey");
        (await OrbitalAsync("delete", "survey")).Expect(0);
        Assert.Equal(log.Skip(1).Select(Answers.Text), (await feed.ReadFeedAsync()).Take(log.Count - 1).Select(Answers.Text));
        await Api.CallAsync(HttpStatusCode.NotFound, "GET /v1/fleets/survey");
        await Api.CallAsync(HttpStatusCode.BadRequest, "POST /v1/plan", Samples.Request(""" "fleet_id": "survey", """));
        Assert.DoesNotContain("survey", (await Api.GetAsync("/v1/fleets"))["fleets"].Each("id"));
    }

    [Fact]
    public async Task An_agent_may_come_before_its_fleet_carry_transitions_out_and_depart()
    {
        Assert.Equal(["no_fleet"], (await Api.RegisterAsync("early", """ "transitions": true, """))["warnings"].Each("code"));
        await Api.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/late", "[early]\norbit.altitude_km = 550");
        await Api.CommandAsync("late", "initialize", """ "config": {"_role": "NONE"}, """);

        var (told, done) = (await Api.BeatAsync("early"), await Api.BeatAsync("early", """ "state": "INIT", """));
        Assert.Equal(("initializing", "INIT", "INIT"), (told["state"].Text(), told["wanted_state"].Text(), done["state"].Text()));

        await Api.CallAsync(HttpStatusCode.OK, "POST /api/agent/depart", """{"agent_id": "early"}""");
        await Api.CallAsync(HttpStatusCode.NotFound, "POST /api/agent/telemetry", """{"agent_id": "early"}""");
        Assert.Equal(("departed", "NONE"), (await Api.EachAsync("late", "presence"), await Api.EachAsync("late", "role")));
    }

    [Theory]
    [InlineData("POST /v1/fleets/faults/commands", """{"command": "fly"}""", "get_state")]
    [InlineData("POST /v1/fleets/faults/commands", """{"command": "start", "satellites": ["nobody"]}""", "nobody")]
    [InlineData("POST /v1/fleets/faults/commands", """{"command": "start", "satellites": []}""", "one or more")]
    [InlineData("POST /v1/fleets/faults/commands", """{"command": "start", "config": {}}""", "only initialize")]
    [InlineData(
        "POST /v1/fleets/faults/commands", """{"command": "initialize", "config": {"_require_starting_after": "lone"}}""", "itself")]
    [InlineData("PUT /v1/fleets/a%2Fb", "{}", "no /")]
    [InlineData("POST /api/agent/register", """{"agent_id": "x"}""", "satellite_id")]
    [InlineData("POST /api/agent/telemetry", """{"agent_id": "x", "interval_ms": 0}""", "interval_ms")]
    public async Task A_faulty_request_is_refused_with_its_cause(string route, string body, string cause)
    {
        await Api.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/faults", "[lone]\norbit.altitude_km = 550");

        Assert.Contains(cause, (await Api.CallAsync(HttpStatusCode.BadRequest, route, body))["error"]!["message"].Text());
    }

    private Task<Outcome> OrbitalAsync(params string[] arguments) => Orbital.RunAsync(["fleet", .. arguments, "--server", Api.Url]);
}

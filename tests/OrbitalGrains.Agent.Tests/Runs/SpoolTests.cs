using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Tests.Runs;

public sealed class SpoolTests : IAsyncDisposable
{
    private readonly Rig _rig = new();

    [Fact]
    public async Task Out_of_touch_it_enforces_a_threshold_and_the_news_outlives_a_restart()
    {
        var step = _rig.Step("work", """await cut; save 10 ten; save 20 twenty; touch "$root/saved"; await never""");
        _rig.Start(step);
        await _rig.HeardAsync("step.started", "work");
        _rig.Service.IsCut = true;
        _rig.Release("cut");
        await _rig.ExistsAsync("saved");

        _rig.SetHealth(90, 80);
        await _rig.ToldAsync("constellation.failover");
        await _rig.StopAsync();
        _rig.Service.IsCut = false;
        _rig.Start(step);

        await _rig.HeardAsync("constellation.failover", "work");
        var reports = _rig.Service.Reports;
        Assert.Equal(20, reports[^2].ProgressS);
        Assert.Equal("twenty\n", _rig.Service.Stored[new("work", 1, reports[^2].Bundle!)]["state/kept"]);
        Assert.Equal(reports.Select(report => report.Number).Distinct().Order(), reports.Select(report => report.Number));
    }

    [Fact]
    public async Task After_a_restart_with_no_contact_it_goes_on_from_its_checkpoint()
    {
        _rig.Start(_rig.Step(
            "work", """[ "$ORBITAL_RESUME_FROM_S" = 0 ] && save 30 kept && await never; cp "$ORBITAL_RESUME_DIR/kept" ."""));
        await _rig.HeardAsync("checkpoint.saved", "work");
        await _rig.StopAsync();

        _rig.Service.IsCut = true;
        _rig.Start();
        await _rig.ToldAsync("step.completed");
        _rig.Service.IsCut = false;

        await _rig.HeardAsync("step.completed", "work");
        Assert.Equal("kept\n", _rig.Service.Stored[new("work", 1, "output")]["kept"]);
    }

    [Fact]
    public async Task What_was_made_from_a_refused_attempt_is_withdrawn_and_made_again()
    {
        var user = _rig.Step("user", """cp "$ORBITAL_INPUT_DIR/maker/data" .""");
        _rig.Start(_rig.Step("maker", "await cut; echo stale >data"), user with { Inputs = [new(new("maker", 1, "output"), true, false)] });
        await _rig.HeardAsync("step.started", "maker");
        _rig.Service.IsCut = true;
        _rig.Release("cut");
        await _rig.ToldAsync("\"user\", attempt 1: step.completed");

        var fresh = new BundleRef("maker", 2, "output");
        _rig.Service.Stored[fresh] = new() { ["data"] = "fresh\n" };
        _rig.Service.Refuses = report => report.StepId == "maker";
        _rig.Offer(user with { Inputs = [new(fresh, IsMadeHere: false, IsHere: true)] });
        _rig.Service.IsCut = false;

        await _rig.HeardAsync("step.completed", "user");
        Assert.Equal("fresh\n", _rig.Service.Stored[new("user", 1, "output")]["data"]);
        Assert.Single(_rig.Service.Reports, report => report is { Type: "step.started", StepId: "user" });
    }

    [Fact]
    public async Task An_attempt_that_vanishes_is_stopped_and_only_its_log_is_kept()
    {
        _rig.Start(_rig.Step(
            "work", """trap 'save 5 late; echo made >data; echo stopped; exit 0' TERM; touch "$root/ready"; await never"""));
        await _rig.ExistsAsync("ready");

        _rig.Service.Offer();

        await _rig.ExistsAsync("logs/run.work.1.log");
        await _rig.UntilAsync(() => Directory.GetDirectories(Path.Combine(_rig.Folder, "runs")) is []);
        Assert.Equal(["log"], _rig.Service.Stored.Keys.Select(bundle => bundle.Name));
        Assert.Equal(["step.started"], _rig.Service.Reports.Select(report => report.Type));
    }

    [Theory]
    [InlineData("echo boom; exit 3", "exited with code 3; its log ends: boom")]
    [InlineData("ln -s .. up", "symbolic link")]
    [InlineData("""cd ..; rmdir output; ln -s "$root" output""", "symbolic link")]
    [InlineData("""ln -s "$root" "$ORBITAL_CHECKPOINT_DIR/5"; await never""", "symbolic link")]
    [InlineData(@"touch '..\up'", "backslash")]
    public async Task A_handler_that_fails_or_leaves_what_cannot_travel_fails_its_attempt(string script, string reason)
    {
        _rig.Start(_rig.Step("work", script));

        Assert.Contains(reason, (await _rig.HeardAsync("step.failed", "work")).Reason);
        Assert.Equal(["log"], _rig.Service.Stored.Keys.Select(bundle => bundle.Name));
        Assert.True(File.Exists(Path.Combine(_rig.Folder, "health")));
    }

    public ValueTask DisposeAsync() => _rig.DisposeAsync();
}

using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Execution.Steps;

namespace OrbitalGrains.Agent.Tests.Runs;

/// <summary>An agent in this process, with real handlers, a stand-in service and a mission clock that the test moves.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private const string Prelude = """
        set -eu
        root=$0
        await() { until [ -e "$root/$1" ]; do sleep 0.05; done; }
        save() {
          mkdir "$ORBITAL_CHECKPOINT_DIR/n"; echo "$2" >"$ORBITAL_CHECKPOINT_DIR/n/kept"
          mv "$ORBITAL_CHECKPOINT_DIR/n" "$ORBITAL_CHECKPOINT_DIR/$1"
        }
        cd "$ORBITAL_OUTPUT_DIR"

        """;

    private readonly Dictionary<string, string[]> _handlers = [];
    private readonly ConcurrentQueue<string> _told = new();
    private CancellationTokenSource _stop = new();
    private Task _agent = Task.CompletedTask;

    public string Folder { get; } = Directory.CreateTempSubdirectory("orbital agent ").FullName;

    public StandInService Service { get; } = new();

    public FakeTimeProvider Clock { get; } = new();

    public Dictionary<Phase, string[]> Hooks { get; } = [];

    /// <param name="script">With none, the step has no handler.</param>
    public StepWork Step(string id, string? script = null, double startS = 0)
    {
        if (script is not null)
        {
            _handlers[id] = ["/bin/sh", "-c", Prelude + script, Folder];
        }

        return new()
        {
            StepId = id,
            Attempt = 1,
            State = StepState.Pending,
            Handler = script is null ? null : id,
            Segments = [new(startS, startS + 100)],
            Work = new(100, 256, 1),
            Compute = 1,
            OverrunAfterWallS = 600,
        };
    }

    public void Offer(params StepWork[] steps) =>
        Service.Offer(new Workload("plan", "run", "sat", new(RunStatus.Running, DateTime.UnixEpoch, 0, 1, steps), []));

    public void Start(params StepWork[] steps)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The agent does not run on Windows.");
        Offer(steps);
        if (!File.Exists(Path.Combine(Folder, "health")))
        {
            SetHealth(90, 20);
        }

        var config = new AgentConfig("sat", "agent", Folder)
        {
            Handlers = _handlers,
            Hooks = Hooks,
            StopGrace = TimeSpan.FromMinutes(1),
            Health = new(Path.Combine(Folder, "health"), null, TimeSpan.FromMilliseconds(20)),
        };
        _stop = new();
        _agent = new AgentHost(config, Service, Clock, _told.Enqueue).RunAsync(_stop.Token);
    }

    public async Task StopAsync()
    {
        await _stop.CancelAsync();
        await _agent;
    }

    public void SetHealth(double batteryPercent, double temperatureC)
    {
        File.WriteAllText(Path.Combine(Folder, "next"), $$"""{"battery_percent": {{batteryPercent}}, "temperature_c": {{temperatureC}}}""");
        File.Move(Path.Combine(Folder, "next"), Path.Combine(Folder, "health"), overwrite: true);
    }

    public void Release(string name) => File.WriteAllText(Path.Combine(Folder, name), "");

    public Task ExistsAsync(string name) => UntilAsync(() => File.Exists(Path.Combine(Folder, name)));

    public Task ToldAsync(string text) => UntilAsync(() => _told.Any(line => line.Contains(text, StringComparison.Ordinal)));

    public async Task<AgentReport> HeardAsync(string type, string step)
    {
        await UntilAsync(() => Service.Reports.Exists(Matches));
        return Service.Reports.Find(Matches)!;

        bool Matches(AgentReport report) => report.Type == type && report.StepId == step;
    }

    public Task UntilAsync(Func<bool> holds) => Eventually.Async(() => _agent.IsFaulted ? throw _agent.Exception : holds());

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _stop.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}

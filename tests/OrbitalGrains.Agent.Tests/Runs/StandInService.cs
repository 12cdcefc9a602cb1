using System.Collections.Concurrent;
using OrbitalGrains.Agent.Contact;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Tests.Runs;

/// <summary>Gives the agent the workloads that a test sets, and notes all that it hears.</summary>
internal sealed class StandInService : IServiceLink
{
    private volatile WorkloadList _list = new("0", []);

    public bool IsCut { get; set; }

    public Func<AgentReport, bool> Refuses { get; set; } = _ => false;

    public BeatAnswer Answer { get; set; } = new(true, 500, "RUN", "RUN");

    /// <summary>Reports and beats, in the order in which they came.</summary>
    public ConcurrentQueue<object> Heard { get; } = new();

    public List<AgentReport> Reports => [.. Heard.OfType<AgentReport>()];

    /// <summary>The text of each file, by its path.</summary>
    public ConcurrentDictionary<BundleRef, Dictionary<string, string>> Stored { get; } = new();

    public void Offer(params Workload[] workloads) => _list = new(Guid.NewGuid().ToString(), workloads);

    public Task<Registered> RegisterAsync(AgentRegistration agent, CancellationToken cancellation) =>
        Reach(new Registered(agent.Id, "registered", "sat", null, "NEW", 500, []));

    public async Task<BeatAnswer> BeatAsync(Beat beat, CancellationToken cancellation)
    {
        Heard.Enqueue(await Reach(beat));
        return Answer;
    }

    public Task DepartAsync(CancellationToken cancellation) => Reach(true);

    public async Task<WorkloadList> WorkloadsAsync(string? knownVersion, CancellationToken cancellation)
    {
        await Pace.UntilAsync(() => _list.Version != knownVersion, cancellation);
        return await Reach(_list);
    }

    public async Task ReportAsync(Workload run, AgentReport report, CancellationToken cancellation) =>
        Heard.Enqueue(Refuses(await Reach(report)) ? throw new LinkException(LinkFault.Refused, "Refused.") : report);

    public async Task StoreAsync(Workload run, BundleRef bundle, BundleManifest manifest, string folder, CancellationToken cancellation) =>
        Stored[await Reach(bundle)] = manifest.Files
            .ToDictionary(file => file.Path, file => File.ReadAllText(Path.Combine(folder, file.Path)));

    public async Task FetchAsync(Workload run, BundleRef bundle, string folder, CancellationToken cancellation)
    {
        var files = Stored[await Reach(bundle)];
        BundleFolder.Renew(folder);
        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, path))!);
            File.WriteAllText(Path.Combine(folder, path), text);
        }
    }

    private Task<T> Reach<T>(T value) =>
        IsCut ? Task.FromException<T>(new LinkException(LinkFault.OutOfTouch, "Cut.")) : Task.FromResult(value);
}

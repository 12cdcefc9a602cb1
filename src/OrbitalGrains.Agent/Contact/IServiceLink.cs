using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Contact;

/// <summary>The service, as an agent sees it. Every call may throw a <see cref="LinkException"/>.</summary>
internal interface IServiceLink
{
    Task<Registered> RegisterAsync(AgentRegistration agent, CancellationToken cancellation);

    Task<BeatAnswer> BeatAsync(Beat beat, CancellationToken cancellation);

    Task DepartAsync(CancellationToken cancellation);

    /// <summary>Waits a while for a list whose version is another than the known one.</summary>
    Task<WorkloadList> WorkloadsAsync(string? knownVersion, CancellationToken cancellation);

    Task ReportAsync(Workload run, AgentReport report, CancellationToken cancellation);

    Task StoreAsync(Workload run, BundleRef bundle, BundleManifest manifest, string folder, CancellationToken cancellation);

    Task FetchAsync(Workload run, BundleRef bundle, string folder, CancellationToken cancellation);
}

internal enum LinkFault
{
    /// <summary>No answer came, or one that may be another later.</summary>
    OutOfTouch,

    /// <summary>The service does not know this agent.</summary>
    Unregistered,

    /// <summary>The attempt is not this agent's any more, or the run is gone.</summary>
    Refused,

    /// <summary>A file did not match its checksum when it arrived.</summary>
    Damaged,

    /// <summary>The service will never take this request.</summary>
    Invalid,
}

internal sealed class LinkException(LinkFault fault, string message) : Exception(message)
{
    public LinkFault Fault { get; } = fault;
}

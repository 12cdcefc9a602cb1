using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Storage;
using Orleans.Storage;
using Orleans.Streams.Filtering;
using Orleans.TestingHost;

namespace OrbitalGrains.Grains.Tests.Fleets;

/// <summary>
/// Two silos whose grains keep a time that stands still, with faults that a test can switch on. Each test has its own tenant.
/// </summary>
public sealed class FleetRig : IAsyncLifetime, IStreamFilter, IGrainStorageSerializer
{
    // Streams are polled on the grains' time, so some must pass for a ring to arrive. A minute of looks stays short of any timeout.
    private const double PollStepS = 0.005;

    private readonly InProcessTestCluster _cluster;
    private volatile bool _hasDropped;
    private int _writes;

    public FleetRig()
    {
        var documents = new MemoryDocumentStore();
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.InitializeClientOnDeploy = false;
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Services.AddSingleton<IDocumentStore>(documents);
            silo.UseOrbitalGrains(account: null, endpoint: null).ConfigureLogging(logging => logging.ClearProviders());
            silo.Services.AddSingleton<TimeProvider>(Time).AddKeyedSingleton(KeyedService.AnyKey, TimeProvider.System);
            silo.Services.AddKeyedSingleton<TimeProvider>(TimeProviderNames.Grains, Time);
            silo.Services.AddKeyedSingleton<IStreamFilter>(SiloSetup.StreamProvider, this).AddSingleton<IGrainStorageSerializer>(this);
            silo.AddIncomingGrainCallFilter(call => LosesBulletins && call.InterfaceMethod.Name == nameof(IFleetGrain.ExchangeAsync)
                && call.Request.GetArgument(0) is Dispatch { Bulletins.Count: > 0 }
                ? throw new IOException("The bulletin is lost.")
                : call.Invoke());
        });
        _cluster = builder.Build();
    }

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow);

    public bool DropsRings { get; set; }

    public bool LosesBulletins { get; set; }

    /// <summary>Of grain states in the present tenant's fleets and satellites.</summary>
    public int Writes => _writes;

    internal Tenant Tenant { get; private set; } = Tenant.Default;

    internal FleetService Fleets => Service<FleetService>();

    internal AgentService Agents => Service<AgentService>();

    public T Service<T>()
        where T : notnull => _cluster.Silos[0].ServiceProvider.GetRequiredService<T>();

    public async ValueTask InitializeAsync() => await _cluster.DeployAsync();

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    public bool ShouldDeliver(StreamId streamId, object item, string? filterData)
    {
        var drops = DropsRings;
        if (drops && streamId.GetKeyAsString() == FleetKeys.Satellite(Tenant, "B"))
        {
            _hasDropped = true;
        }

        return !drops;
    }

    /// <summary>Waits until a ring for the satellite B has been dropped.</summary>
    public Task RingWasDroppedAsync() => UntilAsync(() => Task.FromResult(_hasDropped ? null : "No ring was dropped."));

    public BinaryData Serialize<T>(T? input)
    {
        Interlocked.Add(ref _writes, input is LiveSatelliteRecord { FleetId: var id } && id == Tenant.Id ? 1 : 0);
        Interlocked.Add(ref _writes, input is FleetHead head && head.Id == Tenant.Id ? 1 : 0);
        return new(StoredFormat.Write(input));
    }

    public T Deserialize<T>(BinaryData input) => StoredFormat.Read<T>(input);

    /// <summary>Sets a fleet, whose id is its tenant's, and brings it to ORBIT.</summary>
    public async Task LaunchAsync(string toml)
    {
        (Tenant, DropsRings, LosesBulletins) = (ClusterFixture.NewTenant(), false, false);
        _hasDropped = false;
        var ids = (await ApplyAsync(Tenant.Id, toml)).Fleet!.Satellites!.Select(satellite => satellite.Id);
        await Task.WhenAll(ids.Select(id => Agents.RegisterAsync(Tenant, id, new(id, null, null, Transitions: false))));
        await CommandAsync(LifecycleCommand.Initialize);
        await CommandAsync(LifecycleCommand.Launch);
    }

    public async Task<string> StatesAsync() => string.Join(' ', (await Fleets.ReadAsync(Tenant, Tenant.Id))!.Members!
        .Select(member => member.Status.Self)
        .Select(self => self.Presence == Presence.Present ? self.Phase.Word() : self.Presence.ToString()));

    public Task ReachesAsync(string states, double stepS = PollStepS) =>
        UntilAsync(async () => await StatesAsync() is var seen && seen == states ? null : $"The fleet is in {seen}, not {states}.", stepS);

    /// <summary>Every grain forgets what it has not saved.</summary>
    public async Task ForgetAsync(params string[] satellites)
    {
        var grains = Service<IGrainFactory>();
        foreach (var grain in satellites.Select(id => (IGrain)grains.LiveSatellite(Tenant, id)).Append(grains.Fleet(Tenant, Tenant.Id)))
        {
            await _cluster.DeactivateAsync(grain);
        }
    }

    internal Task<AppliedFleet> ApplyAsync(string id, string toml) => Fleets.ApplyAsync(
        Tenant, id, Encoding.UTF8.GetBytes(toml.Replace("]\n", "]\norbit.altitude_km = 550\n", StringComparison.Ordinal)), default);

    internal Task<IReadOnlyList<CommandAnswer>?> CommandAsync(LifecycleCommand command, params string[] to) =>
        Fleets.CommandAsync(Tenant, Tenant.Id, new FleetCommand(command, to.Length > 0 ? to : null));

    internal Task<SatelliteSight?> BeatAsync(string id, double intervalS = 30, double percent = 80, Phase? state = null) =>
        Agents.BeatAsync(Tenant, new(id, new Reading(percent, 20), state, intervalS));

    /// <param name="lack">What does not hold yet, or null.</param>
    /// <param name="stepS">The time that passes between two looks.</param>
    private async Task UntilAsync(Func<Task<string?>> lack, double stepS = PollStepS)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (await lack() is { } lacking)
        {
            Assert.False(patience.IsCancellationRequested, lacking);
            Time.Advance(TimeSpan.FromSeconds(stepS));
            await Task.Delay(20, CancellationToken.None);
        }
    }
}

using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Storage;
using Orleans.TestingHost;

[assembly: AssemblyFixture(typeof(OrbitalGrains.Grains.Tests.ClusterFixture))]

namespace OrbitalGrains.Grains.Tests;

/// <summary>Two silos on shared memory storage, so that calls really cross between silos. Tests keep apart by tenant.</summary>
public sealed class ClusterFixture : IAsyncLifetime
{
    public ClusterFixture()
    {
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.InitializeClientOnDeploy = false;
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Services.AddSingleton<IDocumentStore>(Documents);
            silo.UseOrbitalGrains(account: null, endpoint: null).ConfigureLogging(logging => logging.ClearProviders());
        });
        Cluster = builder.Build();
    }

    public InProcessTestCluster Cluster { get; }

    internal FlakyDocuments Documents { get; } = new();

    public IGrainFactory Grains => Service<IGrainFactory>();

    public T Service<T>(int silo = 0)
        where T : notnull => Cluster.Silos[silo].ServiceProvider.GetRequiredService<T>();

    public async ValueTask InitializeAsync() => await Cluster.DeployAsync();

    public ValueTask DisposeAsync() => Cluster.DisposeAsync();

    internal static Tenant NewTenant() => new(Guid.NewGuid().ToString("N"));
}

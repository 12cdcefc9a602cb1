using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Erasure;
using OrbitalGrains.Grains.Files;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Runs;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Orleans.Storage;

namespace OrbitalGrains.Grains.Hosting;

internal static class SiloSetup
{
    public const string StreamProvider = "doorbell";

    // Part of the names of stored reminders and of membership rows, so it never changes.
    private const string ServiceId = "orbitalgrains";

    /// <summary>Sets up storage, reminders, streams, serialization and the services that stand on them.</summary>
    /// <param name="account">Null keeps everything in memory.</param>
    /// <param name="endpoint">Where other silos reach this one. Null leaves endpoints and membership to a test cluster.</param>
    public static ISiloBuilder UseOrbitalGrains(this ISiloBuilder silo, StorageAccount? account, IPEndPoint? endpoint)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.TryAddSingleton(new SyncSettings());
        silo.Services.TryAddSingleton(RequestLimits.Default);
        silo.Services.AddSerializer(serializer => serializer.AddJsonSerializer(IsPlainRecord, StoredFormat.Options));
        silo.Services.AddSingleton<IGeneralizedCopier, CollectionExpressionCopier>();
        silo.Services.AddSingleton<IGrainStorageSerializer, StoredFormat>();
        silo.Configure<ReminderOptions>(options => options.MinimumReminderPeriod = TimeSpan.FromSeconds(1));

        if (account is null)
        {
            silo.UseMemory();
        }
        else
        {
            silo.UseAccount(account);
        }

        if (endpoint is not null)
        {
            silo.JoinCluster(account, endpoint);
        }

        silo.AddDoorbellStreams();
        silo.AddRecovery(account);
        silo.Services
            .AddSingleton<ElementCatalog>()
            .AddSingleton<CelesTrakClient>()
            .AddSingleton<CatalogSync>()
            .AddHostedService<CatalogRefresher>()
            .AddSingleton<PlanningGate>()
            .AddSingleton<PlanService>()
            .AddSingleton<PlanStore>()
            .AddSingleton<DeploymentIndex>()
            .AddSingleton<BundleStore>()
            .AddSingleton<EventDoorbell>()
            .AddSingleton<DeploymentService>()
            .AddSingleton<Eraser>()
            .AddHostedService<ErasureWaker>()
            .AddSingleton<Retention>()
            .AddSingleton<LiveRunService>()
            .AddSingleton<RunServices>()
            .AddSingleton<FleetIndex>()
            .AddSingleton<FleetService>()
            .AddSingleton<AgentService>()
            .AddHostedService<FleetWaker>()
            .AddHostedService<UnfinishedRunWaker>();
        return silo;
    }

    private static void UseMemory(this ISiloBuilder silo)
    {
        silo.AddMemoryGrainStorageAsDefault().UseInMemoryReminderService();
        silo.Services.TryAddSingleton<IDocumentStore, MemoryDocumentStore>();
        silo.Services.TryAddSingleton<IFileStore, TempFileStore>();
    }

    private static void UseAccount(this ISiloBuilder silo, StorageAccount account)
    {
        silo.AddAzureBlobGrainStorageAsDefault(options =>
        {
            options.BlobServiceClient = account.Blobs;
            options.ContainerName = "orbital-grains";
        });
        silo.UseAzureTableReminderService(options => options.TableServiceClient = account.Tables);
        silo.Services.TryAddSingleton<IDocumentStore>(new BlobDocumentStore(account.Documents));
        silo.Services.TryAddSingleton<IFileStore>(new BlobFileStore(account.Files));
        silo.AddStartupTask(
            (_, cancellation) => Task.WhenAll(
                account.Documents.CreateIfNotExistsAsync(cancellationToken: cancellation),
                account.Files.CreateIfNotExistsAsync(cancellationToken: cancellation)),
            ServiceLifecycleStage.RuntimeStorageServices);
    }

    private static void JoinCluster(this ISiloBuilder silo, StorageAccount? account, IPEndPoint endpoint)
    {
        if (account is null)
        {
            silo.UseDevelopmentClustering(endpoint);
        }
        else
        {
            silo.UseAzureStorageClustering(options => options.TableServiceClient = account.Tables);
            silo.Configure<ClusterMembershipOptions>(NoticeLossesSoon);
        }

        // The HTTP gateway lives in the silo, so no port is opened for Orleans clients.
        silo.ConfigureEndpoints(endpoint.Address, endpoint.Port, gatewayPort: 0);
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ServiceId);
    }

    private static void NoticeLossesSoon(ClusterMembershipOptions options)
    {
        // Orleans stretches this up to four times for a silo that answers slowly, or when this one is starved itself.
        options.ProbeTimeout = TimeSpan.FromSeconds(2);

        // A silo cannot join while one that does not answer still looks alive, which it does for three of these.
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        options.TableRefreshTimeout = TimeSpan.FromSeconds(5);
    }

    private static void AddRecovery(this ISiloBuilder silo, StorageAccount? account)
    {
        silo.AddOutgoingGrainCallFilter<RetryFilter>();
        silo.Services
            .AddSingleton(services => new StorageWatch(
                account, services.GetRequiredService<IHostApplicationLifetime>(), services.GetRequiredService<ILogger<StorageWatch>>()))
            .AddHostedService(services => services.GetRequiredService<StorageWatch>())
            .AddSingleton<Upheavals>()
            .AddHostedService(services => services.GetRequiredService<Upheavals>());
    }

    /// <summary>No result depends on a stream, so its queue and its subscriptions live in memory, where polling costs least.</summary>
    private static void AddDoorbellStreams(this ISiloBuilder silo)
    {
        silo.AddMemoryGrainStorage(
            ProviderConstants.DEFAULT_PUBSUB_PROVIDER_NAME,
            builder => builder.Configure<Serializer>(
                (options, binary) => options.GrainStorageSerializer = new OrleansGrainStorageSerializer(binary)));
        silo.AddMemoryStreams(StreamProvider, streams =>
        {
            streams.ConfigurePartitioning(1);
            streams.ConfigurePullingAgent(
                agent => agent.Configure(options => options.GetQueueMsgsTimerPeriod = TimeSpan.FromMilliseconds(50)));
            streams.ConfigureCacheEviction(cache => cache.Configure(options =>
            {
                options.DataMinTimeInCache = TimeSpan.FromSeconds(5);
                options.DataMaxAgeInCache = TimeSpan.FromSeconds(30);
            }));
        });
    }

    /// <summary>The libraries know nothing of Orleans, so their records cross between grains as JSON.</summary>
    private static bool IsPlainRecord(Type type) =>
        type.Assembly.FullName!.StartsWith("OrbitalGrains.", StringComparison.Ordinal)
        && type.Namespace?.StartsWith("OrbitalGrains.", StringComparison.Ordinal) == true
        && !type.IsArray
        && !type.IsInterface
        && !type.IsAssignableTo(typeof(Exception))
        && !type.IsDefined(typeof(GenerateSerializerAttribute), inherit: false);
}

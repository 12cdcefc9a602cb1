using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OrbitalGrains.Grains.Hosting;
using OrbitalGrains.Grains.Storage;
using Orleans.Storage;
using Orleans.TestingHost;

namespace OrbitalGrains.Benchmarks.Measuring;

/// <param name="Messages">Calls to grains, and to the streams' queue and agent. Polls of that queue are left out.</param>
/// <param name="Writes">Of grain states, documents and reminders, deletions included.</param>
/// <param name="Bytes">Of grain states and documents, before compression.</param>
internal sealed record Traffic(long Messages, long Writes, long Bytes)
{
    public static Traffic operator -(Traffic a, Traffic b) => new(a.Messages - b.Messages, a.Writes - b.Writes, a.Bytes - b.Bytes);
}

/// <summary>Real silos in this process, on memory storage or an account, which count what passes through them.</summary>
internal sealed class MeteredSilo : IAsyncDisposable
{
    private readonly InProcessTestCluster _cluster;
    private long _messages;
    private long _writes;
    private long _bytes;

    private MeteredSilo(StorageAccount? account, short silos)
    {
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.InitializeClientOnDeploy = false;
        builder.Options.ConfigureFileLogging = false;
        var documents = new MeteredDocuments(this, account is null ? new MemoryDocumentStore() : new BlobDocumentStore(account.Documents));
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Services.AddSingleton<IDocumentStore>(documents);
            silo.UseOrbitalGrains(account, endpoint: null).ConfigureLogging(logging => logging.ClearProviders());
            silo.Services.AddSingleton<IGrainStorageSerializer>(new MeteredFormat(this));
            silo.AddIncomingGrainCallFilter(Count);
        });
        _cluster = builder.Build();
    }

    public Traffic Traffic => new(Interlocked.Read(ref _messages), Interlocked.Read(ref _writes), Interlocked.Read(ref _bytes));

    public static async Task<MeteredSilo> StartAsync(StorageAccount? account = null, short silos = 1)
    {
        var silo = new MeteredSilo(account, silos);
        await silo._cluster.DeployAsync();
        return silo;
    }

    public T Service<T>()
        where T : notnull => _cluster.Silos[0].ServiceProvider.GetRequiredService<T>();

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    // In memory, grains stand in for blobs and for the table of reminders. Calls to those are storage, not messages.
    private Task Count(IIncomingGrainCallContext call)
    {
        var (target, method) = (call.InterfaceMethod.DeclaringType!.Name, call.InterfaceMethod.Name);
        if (method is "UpsertRow" or "RemoveRow")
        {
            CountWrite(0);
        }
        else if (target is not ("IMemoryStorageGrain" or "IReminderTableGrain") && method != "Dequeue")
        {
            Interlocked.Increment(ref _messages);
        }

        return call.Invoke();
    }

    private void CountWrite(long bytes)
    {
        Interlocked.Increment(ref _writes);
        Interlocked.Add(ref _bytes, bytes);
    }

    private sealed class MeteredFormat(MeteredSilo meter) : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input)
        {
            var bytes = StoredFormat.Write(input);
            meter.CountWrite(bytes.Length);
            return new(bytes);
        }

        public T Deserialize<T>(BinaryData input) => StoredFormat.Read<T>(input);
    }

    private sealed class MeteredDocuments(MeteredSilo meter, IDocumentStore documents) : IDocumentStore
    {
        public Task<bool> CreateAsync<T>(string name, T value, CancellationToken cancellation = default)
            where T : class
        {
            meter.CountWrite(StoredFormat.Write(value).Length);
            return documents.CreateAsync(name, value, cancellation);
        }

        public Task<T?> ReadAsync<T>(string name, CancellationToken cancellation = default)
            where T : class => documents.ReadAsync<T>(name, cancellation);

        public Task DeleteAsync(string name, CancellationToken cancellation = default)
        {
            meter.CountWrite(0);
            return documents.DeleteAsync(name, cancellation);
        }

        public IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellation = default) =>
            documents.ListAsync(prefix, cancellation);
    }
}

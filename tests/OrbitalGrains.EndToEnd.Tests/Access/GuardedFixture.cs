using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.EndToEnd.Tests.Access;

/// <summary>Two silos with keys on one Azurite: one with the default limits, and one with very low ones.</summary>
[CollectionDefinition(nameof(GuardedFixture))]
public sealed class GuardedFixture : IAsyncLifetime, ICollectionFixture<GuardedFixture>
{
    private const string LowLimits =
        "body_mb=1,file_mb=1,nesting=8,steps=200,satellites=200,horizon_hours=24,dependencies=5,checkpoints=20,"
        + "json_tokens=5000,track_points=100,satellite_site_hours=50000,planning_work=1,open_requests=3,unfinished_runs=1";

    private KeyStore _keys = null!;

    internal Scratch Data { get; } = new();

    internal StandInServer CelesTrak { get; } = new();

    internal Server Server { get; private set; } = null!;

    internal Server Strict { get; private set; } = null!;

    /// <summary>Made with the command, before the service first ran.</summary>
    internal string FirstKey { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        FirstKey = (await Orbital.RunAsync("keys", "create", "--scope", "operate", "--data", Data.Folder)).Expect(0).Output.Trim();
        Server =
            await Server.StartAsync(["--data", Data.Folder, "--require-keys", "--verbose", "--celestrak-url", CelesTrak.Url.AbsoluteUri]);
        var storage = await File.ReadAllTextAsync(Data.PathOf("connection-string"));
        Strict = await Server.StartAsync(
            ["--storage", storage, "--data", Data.PathOf("second"), "--limit", "requests_per_s=3"],
                new() { ["ORBITAL_LIMITS"] = LowLimits });
        _keys = new(new BlobDocumentStore(StorageAccount.Parse(storage).Documents));
    }

    public async ValueTask DisposeAsync()
    {
        await (Strict?.DisposeAsync() ?? default);
        await (Server?.DisposeAsync() ?? default);
        CelesTrak.Dispose();
        Data.Dispose();
    }

    /// <returns>A new key, as a header.</returns>
    internal async Task<string> KeyAsync(string tenant, KeyScope scope = KeyScope.Operate, string? satelliteId = null)
    {
        var (key, text) = ApiKey.Mint(new(tenant), scope, satelliteId, name: null, DateTimeOffset.UtcNow);
        await _keys.AddAsync(key, CancellationToken.None);
        return $"X-API-Key: {text}";
    }
}

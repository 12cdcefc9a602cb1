using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.Api;

/// <summary>One service on Azurite, for the tests that leave it running.</summary>
[CollectionDefinition(nameof(ServiceFixture))]
public sealed class ServiceFixture : IAsyncLifetime, ICollectionFixture<ServiceFixture>
{
    internal Scratch Data { get; } = new();

    internal StandInServer CelesTrak { get; } = new();

    internal Server Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Server = await Server.StartAsync(["--data", Data.Folder, "--celestrak-url", CelesTrak.Url.AbsoluteUri]);

    public async ValueTask DisposeAsync()
    {
        if (Server is not null)
        {
            await Server.DisposeAsync();
        }

        CelesTrak.Dispose();
        Data.Dispose();
    }
}

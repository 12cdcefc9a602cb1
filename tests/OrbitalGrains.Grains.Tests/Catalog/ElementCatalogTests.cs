using Microsoft.Extensions.Logging.Abstractions;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Grains.Tests.Catalog;

public sealed class ElementCatalogTests(ClusterFixture cluster)
{
    private static readonly DateTimeOffset DayZero = new(2026, 7, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly long[] Hundred = [.. Enumerable.Range(1, 100).Select(number => (long)number)];

    private readonly Tenant _tenant = ClusterFixture.NewTenant();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(-50, 0)]
    [InlineData(4, 0)]
    [InlineData(5, 10)]
    [InlineData(99, 20)]
    public async Task Another_silo_finds_the_epoch_nearest_the_start(int startDay, int expectedDay)
    {
        await ImportAsync(0, Set(7, day: 20), Set(7, day: 0));
        await ImportAsync(0, Set(7, day: 10));

        var found = await Catalog(1).NearestAsync(_tenant, [7, 8], DayZero.AddDays(startDay), Cancellation);

        Assert.Equal(Set(7, expectedDay), Assert.Single(found).Value);
        Assert.Equal(Set(7, day: 20), await Catalog(1).NewestAsync(_tenant, 7, Cancellation));
        Assert.Null(await Catalog(1).NewestAsync(ClusterFixture.NewTenant(), 7, Cancellation));
    }

    [Fact]
    public async Task A_repeat_is_unchanged_a_correction_replaces_and_a_name_is_kept()
    {
        await ImportAsync(0, Set(1, 0), Set(2, 0), Set(3, 0));

        var again = await ImportAsync(1, Set(1, 0), Set(2, 0) with { Name = null }, Set(3, 0) with { Name = null, InclinationDeg = 60 });

        Assert.Equal((1, 2), (again.Imported, again.Unchanged));
        Assert.Equal(Set(3, 0) with { InclinationDeg = 60 }, await Catalog(0).NewestAsync(_tenant, 3, Cancellation));
    }

    [Fact]
    public async Task Imports_on_two_silos_lose_nothing_and_no_reader_sees_half_of_one()
    {
        var days = Enumerable.Range(0, 12).ToList();
        var imports = Task.WhenAll(
            days.Select(day => Task.Run(() => ImportAsync(day % 2, [.. Hundred.Select(n => Set(n, day))]), Cancellation)));
        while (!imports.IsCompleted)
        {
            var seen = await Catalog(1).NearestAsync(_tenant, Hundred, DateTimeOffset.MaxValue, Cancellation);
            Assert.All(seen.Values.CountBy(set => set.Epoch), epoch => Assert.Equal(Hundred.Length, epoch.Value));
        }

        await imports;
        foreach (var day in days)
        {
            var found = await Catalog(0).NearestAsync(_tenant, Hundred, DayZero.AddDays(day), Cancellation);
            Assert.Equal(Hundred.Select(n => Set(n, day)), found.Values);
        }

        var stored = cluster.Service<IDocumentStore>().ListAsync(Keys.PrefixOf(_tenant), Cancellation);
        Assert.Equal(CatalogShard.Count, await stored.CountAsync(Cancellation));
    }

    [Fact]
    public async Task An_import_whose_storage_fails_midway_changes_nothing()
    {
        await ImportAsync(0, [.. Hundred.Select(n => Set(n, 0))]);
        var failing = new FailingStore(cluster.Service<IDocumentStore>(), writesLeft: 10);
        using var catalog = new ElementCatalog(cluster.Grains, failing, NullLogger<ElementCatalog>.Instance);

        await Assert.ThrowsAsync<IOException>(
            () => catalog.ImportAsync(_tenant, new([.. Hundred.Select(n => Set(n, 1))], [], []), Cancellation));

        var found = await Catalog(1).NearestAsync(_tenant, Hundred, DateTimeOffset.MaxValue, Cancellation);
        Assert.Equal(Hundred.Select(n => Set(n, 0)), found.Values);
    }

    [Fact]
    public async Task A_full_shard_sheds_early_imports_with_a_warning_and_keeps_the_newest_epoch()
    {
        var roomy = await ImportAsync(0, [.. Enumerable.Range(0, CatalogShard.RoomySize).Select(day => Set(1, -day))]);
        var full = await ImportAsync(0, Set(1, -5000));

        Assert.Empty(roomy.Warnings);
        Assert.Equal("epochs_dropped", Assert.Single(full.Warnings).Code);
        Assert.Equal(Set(1, 0), (await Catalog(0).NearestAsync(_tenant, [1], DayZero.AddDays(-100), Cancellation))[1]);
        Assert.Equal(Set(1, -5000), (await Catalog(0).NearestAsync(_tenant, [1], DayZero.AddDays(-5000), Cancellation))[1]);
    }

    internal static ElementSet Set(long number, int day) =>
        new DesignOrbit(550, 53).ToElements(DayZero.AddDays(day)) with { CatalogNumber = number, Name = $"SAT {number}" };

    private ElementCatalog Catalog(int silo) => cluster.Service<ElementCatalog>(silo);

    private Task<ImportResult> ImportAsync(int silo, params ElementSet[] sets) =>
        Catalog(silo).ImportAsync(_tenant, new(sets, [], []), Cancellation);

    private sealed class FailingStore(IDocumentStore inner, int writesLeft) : IDocumentStore
    {
        public Task<bool> CreateAsync<T>(string name, T value, CancellationToken cancellation)
            where T : class =>
                Interlocked.Decrement(ref writesLeft) < 0 ? throw new IOException() : inner.CreateAsync(name, value, cancellation);

        public Task<T?> ReadAsync<T>(string name, CancellationToken cancellation)
            where T : class => inner.ReadAsync<T>(name, cancellation);

        public Task DeleteAsync(string name, CancellationToken cancellation) => inner.DeleteAsync(name, cancellation);

        public IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellation) => inner.ListAsync(prefix, cancellation);
    }
}

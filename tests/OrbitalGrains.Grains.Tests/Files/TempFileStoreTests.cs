using OrbitalGrains.Grains.Files;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Tests.Files;

public sealed class TempFileStoreTests
{
    [Fact]
    public async Task Deleting_a_runs_files_leaves_those_of_other_runs_and_other_tenants()
    {
        using var files = new TempFileStore();
        var (own, other, cancellation) = (new Tenant("a"), new Tenant("a.run"), TestContext.Current.CancellationToken);
        string[] names = [Keys.Of(own, "run", "x"), Keys.Of(own, "run", "y", "z"), Keys.Of(own, "run2", "x"), Keys.Of(other, "run", "x")];
        await Task.WhenAll(names.Select(name => files.WriteAsync(name, new MemoryStream([1]), cancellation)));

        await files.DeleteAllAsync(own, "run");

        Assert.Equal([null, null, 1, 1], await Task.WhenAll(names.Select(name => files.LengthAsync(name, cancellation))));
    }
}

using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

[Collection(nameof(ServiceFixture))]
public sealed class CatalogCommandTests(ServiceFixture service)
{
    [Fact]
    public async Task A_file_is_imported_once_and_one_with_no_elements_is_bad_input()
    {
        var file = service.Data.Write("ring.json", Samples.Elements(first: 800_000, count: 3));

        Assert.Contains("3 imported, 0 unchanged", (await CatalogAsync("import", file)).Expect(0).Output);
        Assert.Equal(3, (int)(await CatalogAsync("import", file, "--json")).Expect(0).Json["unchanged"]!);
        Assert.Contains("no usable", (await CatalogAsync("import", service.Data.Write("notes.txt", "notes"))).Expect(2).Errors);
    }

    [Fact]
    public async Task A_second_sync_uses_the_first_download_and_a_satellite_with_no_data_is_told()
    {
        service.CelesTrak.Answer(200, Samples.Elements(first: 700_000, count: 2));
        Assert.Contains("2 imported", (await CatalogAsync("sync", "--group", "ring")).Expect(0).Output);
        Assert.Contains("the last download was used", (await CatalogAsync("sync", "--group", "ring")).Expect(0).Output);

        service.CelesTrak.Answer(200, "No GP data found");
        Assert.Contains("no elements for CATNR=5", (await CatalogAsync("sync", "--id", "5")).Expect(2).Errors);

        Assert.Equal(2, service.CelesTrak.Asked.Count);
        Assert.Equal("RING 1", (await service.Server.GetAsync("/v1/catalog/700001"))["OBJECT_NAME"].Text());
    }

    private Task<Outcome> CatalogAsync(params string[] arguments) =>
        Orbital.RunAsync(["catalog", .. arguments, "--server", service.Server.Url]);
}

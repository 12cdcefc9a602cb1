using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Tests.Storage;

/// <summary>Parsing only makes clients: nothing here asks for a token or sends a request.</summary>
public sealed class StorageAccountTests
{
    [Fact]
    public void The_table_service_is_found_beside_an_accounts_blob_URL() =>
        Assert.Equal("orbital.table.core.invalid", StorageAccount.Parse("https://orbital.blob.core.invalid/").Tables.Uri.Host);

    [Theory]
    [InlineData("http://orbital.blob.core.invalid")]
    [InlineData("https://orbital.table.core.invalid")]
    [InlineData("https://orbital.blob.core.invalid/?sig=secret")]
    public void Another_URL_is_refused_and_not_repeated(string url) =>
        Assert.DoesNotContain("invalid", Assert.Throws<FormatException>(() => StorageAccount.Parse(url)).Message);
}

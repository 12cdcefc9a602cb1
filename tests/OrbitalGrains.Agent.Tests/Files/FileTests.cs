using System.Security.Cryptography;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Tests.Files;

public sealed class FileTests : IDisposable
{
    private static readonly byte[] Content = "hello"u8.ToArray();

    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    [Theory]
    [InlineData("../up")]
    [InlineData("a/../../up")]
    [InlineData("/up")]
    [InlineData(@"..\up")]
    [InlineData("C:up")]
    [InlineData("a\0b")]
    [InlineData("")]
    [InlineData("a", "a")]
    [InlineData("a", "a/b")]
    public async Task A_peers_names_cannot_leave_the_folder_or_clash(params string[] paths)
    {
        await Assert.ThrowsAsync<InvalidDataException>(() => ReceiveAsync(Content, paths));

        Assert.Empty(Directory.GetFileSystemEntries(_folder));
    }

    [Theory]
    [InlineData("jello")]
    [InlineData("hell")]
    [InlineData("hello, and more")]
    public async Task A_damaged_download_leaves_nothing(string sent)
    {
        await Assert.ThrowsAsync<InvalidDataException>(() => ReceiveAsync(System.Text.Encoding.UTF8.GetBytes(sent), "a"));

        Assert.Empty(Directory.GetFileSystemEntries(_folder));
    }

    [Fact]
    public async Task A_bundle_is_described_as_it_was_received()
    {
        await ReceiveAsync(Content, ".hidden", "deep/é x");

        var manifest = await BundleFolder.DescribeAsync(Path.Combine(_folder, "bundle"), TestContext.Current.CancellationToken);

        Assert.Equal([Entry(".hidden"), Entry("deep/é x")], manifest.Files);
    }

    [Fact]
    public void Each_id_has_a_harmless_folder_name_of_its_own()
    {
        string[] ids = ["", ".", "..", "a/b", "a%2Fb", "a_b", "-rf", "é", new('é', 200), new('é', 199), new('x', 300)];

        var names = Array.ConvertAll(ids, FolderName.Of);

        Assert.Distinct(names);
        Assert.All(names, name => Assert.Matches("^[A-Za-z0-9_%+][A-Za-z0-9_%+.-]{0,79}$", name));
        Assert.Equal("detect-2.b", FolderName.Of("detect-2.b"));
    }

    [Fact]
    public void Logs_are_bounded_in_size_and_in_number()
    {
        var (log, shelf) = (Path.Combine(_folder, "log"), Path.Combine(_folder, "shelf"));
        File.WriteAllText(log, $"{new string('x', 3 * LogFile.KeptBytes)}\nthe end\n");

        LogFile.Trim(log);
        Assert.InRange(new FileInfo(log).Length, LogFile.KeptBytes, LogFile.KeptBytes + 100);
        Assert.Equal("the end", LogFile.LastLine(log));

        for (var run = 0; run < LogFile.KeptLogs + 3; run++)
        {
            File.WriteAllText(log, "");
            LogFile.Shelve(log, shelf, $"{run}");
        }

        Assert.Equal(LogFile.KeptLogs, Directory.GetFiles(shelf).Length);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static BundleFile Entry(string path) => new(path, Content.Length, Convert.ToHexStringLower(SHA256.HashData(Content)));

    private Task ReceiveAsync(byte[] sent, params string[] paths) => BundleFolder.ReceiveAsync(
        Path.Combine(_folder, "bundle"), new([.. paths.Select(Entry)]),
        _ => Task.FromResult<Stream>(new MemoryStream(sent)), CancellationToken.None);
}

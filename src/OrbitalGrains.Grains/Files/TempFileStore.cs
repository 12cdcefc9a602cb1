using System.Security.Cryptography;
using System.Text;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Files;

/// <summary>For a service on memory storage. Its files lie in a temporary folder, which goes when the service stops.</summary>
internal sealed class TempFileStore : IFileStore, IDisposable
{
    private readonly Lazy<DirectoryInfo> _folder = new(() => Directory.CreateTempSubdirectory("orbital-files-"));

    public async Task WriteAsync(string name, Stream content, CancellationToken cancellation)
    {
        var partial = PathOf(Guid.NewGuid().ToString());
        try
        {
            await using (var file = File.Create(partial))
            {
                await content.CopyToAsync(file, cancellation);
            }

            File.Move(partial, PathOf(name), overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    public Task<Stream?> OpenAsync(string name, CancellationToken cancellation) => Task.FromResult<Stream?>(Find(name)?.OpenRead());

    public Task<long?> LengthAsync(string name, CancellationToken cancellation) => Task.FromResult(Find(name)?.Length);

    public Task DeleteAllAsync(Tenant tenant, string deploymentId)
    {
        Array.ForEach(
            _folder.IsValueCreated ? _folder.Value.GetFiles($"{OwnerOf(Keys.Of(tenant, deploymentId))}-*") : [], file => file.Delete());
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        if (_folder.IsValueCreated && Directory.Exists(_folder.Value.FullName))
        {
            _folder.Value.Delete(recursive: true);
        }
    }

    private FileInfo? Find(string name) => new FileInfo(PathOf(name)) is { Exists: true } file ? file : null;

    private string PathOf(string name) => Path.Combine(_folder.Value.FullName, $"{OwnerOf(name)}-{Digest(name)}");

    private static string OwnerOf(string name) => Digest(string.Join('.', name.Split('.').Take(2)));

    // A key may be longer than a file's name can be.
    private static string Digest(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}

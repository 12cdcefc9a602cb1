using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Files;

/// <summary>Files of any size, streamed in and out. Names come from <see cref="Keys"/>.</summary>
internal interface IFileStore
{
    /// <summary>The file appears, or replaces an older one, only if its content can be read to the end.</summary>
    Task WriteAsync(string name, Stream content, CancellationToken cancellation);

    /// <returns>Null where there is no such file.</returns>
    Task<Stream?> OpenAsync(string name, CancellationToken cancellation);

    /// <returns>Null where there is no such file.</returns>
    Task<long?> LengthAsync(string name, CancellationToken cancellation);

    /// <summary>Deletes every file whose name begins with this tenant and deployment.</summary>
    Task DeleteAllAsync(Tenant tenant, string deploymentId);
}

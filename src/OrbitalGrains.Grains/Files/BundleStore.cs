using System.Collections.Concurrent;
using System.Security.Cryptography;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Grains.Files;

internal sealed record BundleAddress(Tenant Tenant, string DeploymentId, BundleRef Bundle);

/// <summary>Outputs, checkpoints and logs. It does not ask who may store or fetch them.</summary>
/// <remarks>A step's files are kept by digest, so what one checkpoint shares with the last is neither sent nor stored again.</remarks>
internal sealed class BundleStore(IFileStore files)
{
    private const int LookUpsAtOnce = 8;

    /// <exception cref="RequestException">The content has another digest. Nothing is stored.</exception>
    public async Task AddFileAsync(BundleAddress address, string sha256, Stream content, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        await files.WriteAsync(FileName(address, sha256), new WatchedStream(content, Check), cancellation);

        void Check(ReadOnlySpan<byte> piece)
        {
            hash.AppendData(piece);
            if (piece.IsEmpty && Convert.ToHexStringLower(hash.GetCurrentHash()) is var found && found != sha256)
            {
                throw new RequestException(
                    BundleReceipt.MismatchCode, $"The body's SHA-256 is {found}, not the one in the path. Send it again.");
            }
        }
    }

    /// <summary>Commits the bundle if all its files are there.</summary>
    /// <exception cref="RequestException">The manifest is faulty.</exception>
    public async Task<BundleReceipt> CommitAsync(BundleAddress address, BundleManifest manifest, CancellationToken cancellation)
    {
        if (manifest.Fault() is { } fault)
        {
            throw new RequestException(RequestException.ValidationError, fault);
        }

        var missing = new ConcurrentBag<string>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = LookUpsAtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(manifest.Files.DistinctBy(file => (file.Sha256, file.Bytes)), options, async (file, token) =>
        {
            if (await files.LengthAsync(FileName(address, file.Sha256), token) != file.Bytes)
            {
                missing.Add(file.Sha256);
            }
        });
        if (missing.IsEmpty)
        {
            await files.WriteAsync(ManifestName(address), new MemoryStream(DocumentCodec.Pack(manifest)), cancellation);
        }

        return new([.. missing.Distinct().Order()]);
    }

    /// <summary>A bundle that was never committed is empty.</summary>
    public async Task<BundleManifest> ManifestAsync(BundleAddress address, CancellationToken cancellation)
    {
        await using var stored = await files.OpenAsync(ManifestName(address), cancellation);
        return stored is null ? BundleManifest.Empty
            : DocumentCodec.Unpack<BundleManifest>((await BinaryData.FromStreamAsync(stored, cancellation)).ToStream());
    }

    /// <returns>Null where the bundle has no such file.</returns>
    public async Task<(Stream Content, long Bytes)?> OpenAsync(BundleAddress address, string sha256, CancellationToken cancellation) =>
        (await ManifestAsync(address, cancellation)).Files.FirstOrDefault(file => file.Sha256 == sha256) is { } file
        && await files.OpenAsync(FileName(address, sha256), cancellation) is { } content
            ? (content, file.Bytes)
            : null;

    private static string FileName(BundleAddress address, string sha256) =>
        Keys.Of(address.Tenant, address.DeploymentId, address.Bundle.StepId, "file", sha256);

    private static string ManifestName(BundleAddress address) =>
        Keys.Of(address.Tenant, address.DeploymentId, address.Bundle.StepId, "bundle", $"{address.Bundle.Attempt}", address.Bundle.Name);
}

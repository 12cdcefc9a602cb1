using System.Buffers;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Files;

/// <summary>One block blob for each file, written through one buffer. The container exists before the silo takes calls.</summary>
internal sealed class BlobFileStore(BlobContainerClient container) : IFileStore
{
    // A blob has 50,000 blocks at most, so a file may have 200 GB.
    private const int BlockBytes = 4 << 20;

    public async Task WriteAsync(string name, Stream content, CancellationToken cancellation)
    {
        var (blob, blocks, buffer) = (container.GetBlockBlobClient(name), new List<string>(), ArrayPool<byte>.Shared.Rent(BlockBytes));
        try
        {
            while (await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation) is > 0 and var count)
            {
                // Ids are random, so that two writers of one blob cannot commit each other's blocks.
                blocks.Add(Convert.ToBase64String(Guid.NewGuid().ToByteArray()));
                await blob.StageBlockAsync(blocks[^1], new MemoryStream(buffer, 0, count), new BlockBlobStageBlockOptions(), cancellation);
            }

            await blob.CommitBlockListAsync(blocks, new CommitBlockListOptions(), cancellation);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public async Task<Stream?> OpenAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return (await container.GetBlobClient(name).DownloadStreamingAsync(new BlobDownloadOptions(), cancellation)).Value.Content;
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    public async Task<long?> LengthAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return (await container.GetBlobClient(name).GetPropertiesAsync(cancellationToken: cancellation)).Value.ContentLength;
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    public async Task DeleteAllAsync(Tenant tenant, string deploymentId) => await Parallel.ForEachAsync(
        await container.GetBlobsAsync(BlobTraits.None, BlobStates.None, Keys.PrefixOf(tenant, deploymentId), default).ToListAsync(),
        async (blob, cancellation) => await container.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: cancellation));
}

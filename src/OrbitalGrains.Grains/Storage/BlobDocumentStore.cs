using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace OrbitalGrains.Grains.Storage;

/// <summary>One blob for each document. The container exists before the silo takes calls.</summary>
internal sealed class BlobDocumentStore(BlobContainerClient container) : IDocumentStore
{
    public async Task<bool> CreateAsync<T>(string name, T value, CancellationToken cancellation = default)
        where T : class
    {
        try
        {
            await container.GetBlobClient(name).UploadAsync(new BinaryData(DocumentCodec.Pack(value)), overwrite: false, cancellation);
            return true;
        }
        catch (RequestFailedException error)
            when (error.ErrorCode == BlobErrorCode.BlobAlreadyExists || error.ErrorCode == BlobErrorCode.ConditionNotMet)
        {
            return false;
        }
    }

    public async Task<T?> ReadAsync<T>(string name, CancellationToken cancellation = default)
        where T : class
    {
        try
        {
            var blob = await container.GetBlobClient(name).DownloadContentAsync(cancellation);
            return DocumentCodec.Unpack<T>(blob.Value.Content.ToStream());
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    public Task DeleteAsync(string name, CancellationToken cancellation = default) =>
        container.DeleteBlobIfExistsAsync(name, cancellationToken: cancellation);

    public IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellation = default) =>
        container.GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, cancellation).Select(blob => blob.Name);
}

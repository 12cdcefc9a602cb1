using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Storage.Blobs;

namespace OrbitalGrains.Grains.Storage;

/// <summary>The blob and table services of one Azure Storage account, or of Azurite.</summary>
internal sealed record StorageAccount(BlobServiceClient Blobs, TableServiceClient Tables)
{
    private static readonly HttpClientTransport Direct = new(new SocketsHttpHandler { UseProxy = false });

    public BlobContainerClient Documents => Blobs.GetBlobContainerClient("orbital-documents");

    public BlobContainerClient Files => Blobs.GetBlobContainerClient("orbital-files");

    /// <exception cref="FormatException">The text is no connection string with both services. The message does not repeat it.</exception>
    public static StorageAccount Parse(string connectionString)
    {
        try
        {
            var (blobs, tables) = (new BlobClientOptions(), new TableClientOptions());
            if (new BlobServiceClient(connectionString).Uri.IsLoopback)
            {
                // A proxy named in the environment cannot reach this machine's loopback.
                blobs.Transport = tables.Transport = Direct;
            }

            return new(new BlobServiceClient(connectionString, blobs), new TableServiceClient(connectionString, tables));
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new FormatException("It is not an Azure Storage connection string with a blob and a table endpoint.", error);
        }
    }
}

using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;

namespace OrbitalGrains.Grains.Storage;

/// <summary>The blob and table services of one Azure Storage account, or of Azurite.</summary>
internal sealed record StorageAccount(BlobServiceClient Blobs, TableServiceClient Tables)
{
    // Azurite does not exit until its clients have closed their connections, which the pool looks at four times in this time.
    private static readonly HttpClientTransport Direct =
        new(new SocketsHttpHandler { UseProxy = false, PooledConnectionIdleTimeout = TimeSpan.FromSeconds(4) });

    public BlobContainerClient Documents => Blobs.GetBlobContainerClient("orbital-documents");

    public BlobContainerClient Files => Blobs.GetBlobContainerClient("orbital-files");

    /// <summary>
    /// Reads a connection string, or the blob URL of an account that is reached with an Entra identity. Nothing is sent yet.
    /// </summary>
    /// <exception cref="FormatException">The text is neither. The message does not repeat it.</exception>
    public static StorageAccount Parse(string text)
    {
        var (blobs, tables) = (Impatient(new BlobClientOptions()), Impatient(new TableClientOptions()));
        if (Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
        {
            var tableUrl = TableUrlBeside(url);
            var identity = new DefaultAzureCredential();
            return new(new BlobServiceClient(url, identity, blobs), new TableServiceClient(tableUrl, identity, tables));
        }

        try
        {
            if (new BlobServiceClient(text).Uri.IsLoopback)
            {
                // A proxy named in the environment cannot reach this machine's loopback.
                blobs.Transport = tables.Transport = Direct;
            }

            return new(new BlobServiceClient(text, blobs), new TableServiceClient(text, tables));
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new FormatException("It is not an Azure Storage connection string with a blob and a table endpoint.", error);
        }
    }

    private static Uri TableUrlBeside(Uri blobs) =>
        blobs is { Scheme: "https", PathAndQuery: "/", UserInfo: "" } && blobs.Host.Split('.', 3) is [var account, "blob", var cloud]
            ? new UriBuilder(blobs) { Host = $"{account}.table.{cloud}" }.Uri
            : throw new FormatException("An account's URL has the form https://NAME.blob.core.windows.net, with no path or token.");

    /// <summary>
    /// By default a client tries for minutes. Callers here go on from their last commit, or answer 503, long before that.
    /// </summary>
    private static T Impatient<T>(T options)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = 3;
        options.Retry.Delay = TimeSpan.FromMilliseconds(100);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(1);
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(20);
        return options;
    }
}

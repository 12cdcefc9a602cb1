using System.IO.Compression;

namespace OrbitalGrains.Grains.Storage;

/// <summary>A document's bytes: the stored format in gzip, so that common tools open it.</summary>
internal static class DocumentCodec
{
    public static byte[] Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(StoredFormat.Write(value));
        }

        return packed.ToArray();
    }

    public static T Unpack<T>(Stream packed)
    {
        using var gzip = new GZipStream(packed, CompressionMode.Decompress);
        using var json = new MemoryStream();
        gzip.CopyTo(json);
        return StoredFormat.Read<T>(json.GetBuffer().AsSpan(0, (int)json.Length));
    }
}

namespace OrbitalGrains.Cli.Serving;

/// <summary>A file held open by one process at a time. The system lets go of it when that process ends, however it ends.</summary>
internal static class FileLock
{
    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static readonly int[] HeldElsewhere = [11, 35, unchecked((int)0x80070020)];

    /// <summary>Waits for as long as another process holds it.</summary>
    public static async Task<FileStream> TakeAsync(string path, CancellationToken cancellation)
    {
        FileStream? taken;
        while ((taken = TryTake(path)) is null)
        {
            await Task.Delay(100, cancellation);
        }

        return taken;
    }

    /// <returns>Null where another process holds it.</returns>
    public static FileStream? TryTake(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (HeldElsewhere.Contains(error.HResult))
        {
            return null;
        }
    }
}

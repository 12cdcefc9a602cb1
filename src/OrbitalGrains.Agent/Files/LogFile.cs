using System.Text;

namespace OrbitalGrains.Agent.Files;

/// <summary>Files that programs write to, none of which may fill the disk.</summary>
internal static class LogFile
{
    public const int KeptBytes = 1 << 20;
    public const int KeptLogs = 100;

    /// <summary>The end of a file; nothing where there is none.</summary>
    public static byte[] Tail(string path, int bytes)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return [];
        }

        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        var tail = new byte[bytes];
        return tail[..RandomAccess.Read(file, tail, Math.Max(0, RandomAccess.GetLength(file) - bytes))];
    }

    public static string LastLine(string path) =>
        Encoding.UTF8.GetString(Tail(path, 200)).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .LastOrDefault("");

    /// <summary>Cuts off the beginning once the file has twice the size that is kept. Its writer appends, and so follows.</summary>
    public static void Trim(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > 2 * KeptBytes })
        {
            File.WriteAllBytes(path, [.. "[Earlier lines were dropped.]\n"u8, .. Tail(path, KeptBytes)]);
        }
    }

    /// <summary>Moves a log among those of finished runs, of which the newest are kept.</summary>
    public static void Shelve(string path, string shelf, string name)
    {
        if (File.Exists(path))
        {
            var folder = Directory.CreateDirectory(shelf);
            File.Move(path, Path.Combine(shelf, name), overwrite: true);
            foreach (var old in folder.GetFiles().OrderByDescending(file => file.LastWriteTimeUtc).Skip(KeptLogs))
            {
                old.Delete();
            }
        }
    }
}

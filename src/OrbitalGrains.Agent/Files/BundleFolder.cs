using System.Security.Cryptography;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Agent.Files;

/// <summary>A bundle on disk. It holds plain files only, and no method here follows a link or holds a file in memory.</summary>
internal static class BundleFolder
{
    private const int ChunkBytes = 1 << 18;

    private static readonly EnumerationOptions HiddenToo = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    /// <summary>Its files in order of path. A folder that does not exist has none.</summary>
    /// <exception cref="InvalidDataException">It holds what a bundle cannot.</exception>
    public static List<(string Path, FileInfo File)> List(string folder)
    {
        var files = new List<(string Path, FileInfo File)>();
        Add(new DirectoryInfo(folder), "");
        files.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return files;

        void Add(FileSystemInfo entry, string path)
        {
            var fault = entry.LinkTarget is not null ? $"{Wording.Quote(entry.Name)} is a symbolic link, and only plain files can travel."
                : files.Count >= BundleManifest.MaxFiles
                    ? $"There are more than {BundleManifest.MaxFiles} files. Pack them into an archive."
                : path.Length == 0 ? null
                : !entry.Exists ? $"The file name {Wording.Quote(path)} is not UTF-8."
                : BundleManifest.FaultOf(path);
            if (fault is not null)
            {
                throw new InvalidDataException(fault);
            }

            if (entry is FileInfo file)
            {
                files.Add((path, file));
            }
            else if (entry is DirectoryInfo { Exists: true } inner)
            {
                foreach (var child in inner.EnumerateFileSystemInfos("*", HiddenToo))
                {
                    Add(child, path.Length == 0 ? child.Name : $"{path}/{child.Name}");
                }
            }
        }
    }

    /// <summary>Checks what a program left, and has it survive a loss of power.</summary>
    public static Task SealAsync(string folder) => Task.Run(() =>
    {
        foreach (var (_, file) in List(folder).Where(entry => entry.File.Length > 0))
        {
            using var handle = File.OpenHandle(file.FullName);
            RandomAccess.FlushToDisk(handle);
        }
    });

    public static Task<BundleManifest> DescribeAsync(string folder, CancellationToken cancellation) => Task.Run(async () =>
    {
        var files = new List<BundleFile>();
        foreach (var (path, file) in List(folder))
        {
            await using var content = Open(file);
            var digest = await CopyAsync(content, Stream.Null, file.Length, cancellation);
            files.Add(new(path, file.Length, digest, file.UnixFileMode.HasFlag(UnixFileMode.UserExecute)));
        }

        return new BundleManifest(files);
    }, cancellation);

    /// <summary>A pipe or a device has no length either, and opening one could block for ever, so it travels as an empty file.</summary>
    public static Stream Open(FileInfo file) => file.Length == 0 ? Stream.Null : file.OpenRead();

    /// <summary>Copies files into a folder. One that is there already grows by the new content.</summary>
    public static Task AppendAsync(string from, string to, CancellationToken cancellation) => Task.Run(async () =>
    {
        Directory.CreateDirectory(to);
        foreach (var (path, file) in List(from))
        {
            await using var source = Open(file);
            await using var target = Create(Path.Combine(to, path), file.UnixFileMode.HasFlag(UnixFileMode.UserExecute));
            await source.CopyToAsync(target, ChunkBytes, cancellation);
        }
    }, cancellation);

    /// <summary>Makes a new folder of a peer's files. It appears only once every file has matched its checksum.</summary>
    /// <exception cref="InvalidDataException">The manifest is faulty, or a file does not match it.</exception>
    public static Task ReceiveAsync(
        string folder, BundleManifest manifest, Func<BundleFile, Task<Stream>> open, CancellationToken cancellation) => Task.Run(async () =>
    {
        if (manifest.Fault() is { } fault)
        {
            throw new InvalidDataException(fault);
        }

        var partial = Path.Combine(Path.GetDirectoryName(folder)!, $".{Path.GetFileName(folder)}.partial");
        Renew(partial);
        try
        {
            foreach (var file in manifest.Files)
            {
                await using var source = await open(file);
                await using var target = Create(Path.Combine(partial, file.Path), file.Executable);
                if (await CopyAsync(source, target, file.Bytes, cancellation) != file.Sha256)
                {
                    throw new InvalidDataException($"{Wording.Quote(file.Path)} does not match its SHA-256.");
                }

                target.Flush(flushToDisk: true);
            }

            Directory.Move(partial, folder);
        }
        finally
        {
            Delete(partial);
        }
    }, cancellation);

    /// <summary>Leaves an empty folder there.</summary>
    public static void Renew(string folder)
    {
        Delete(folder);
        Directory.CreateDirectory(folder);
    }

    public static void Delete(string path)
    {
        var folder = new DirectoryInfo(path);
        if (folder.Exists && folder.LinkTarget is null)
        {
            // A program may leave folders that cannot be written to, as a copy of a read-only tree does.
            if (!OperatingSystem.IsWindows())
            {
                folder.UnixFileMode |= UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
            }

            Array.ForEach(Directory.GetDirectories(path, "*", HiddenToo), Delete);
            folder.Delete(recursive: true);
        }
        else if (Path.Exists(path))
        {
            File.Delete(path);
        }
    }

    private static FileStream Create(string path, bool executable)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        if (executable && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }

        return file;
    }

    /// <returns>The digest of what was read, which ends soon after <paramref name="mostBytes"/> however much more there is.</returns>
    private static async Task<string> CopyAsync(Stream source, Stream target, long mostBytes, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var chunk = new byte[Math.Min(ChunkBytes - 1, mostBytes) + 1];
        for (var left = mostBytes; left >= 0 && await source.ReadAsync(chunk, cancellation) is > 0 and var count; left -= count)
        {
            hash.AppendData(chunk, 0, count);
            await target.WriteAsync(chunk.AsMemory(0, count), cancellation);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}

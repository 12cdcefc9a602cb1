using System.Diagnostics;
using System.Security.Cryptography;
using OrbitalGrains.Cli.Terminal;

namespace OrbitalGrains.Cli.Serving;

/// <summary>Installs the pinned Azurite in the user's cache, once for each set of pins.</summary>
internal static class AzuriteInstaller
{
    private const string StagingPrefix = "installing-";
    private static readonly string[] PinFiles = ["package.json", "package-lock.json"];

    /// <returns>The script that starts Azurite.</returns>
    public static async Task<string> EnsureAsync(Action<string> tell, CancellationToken cancellation)
    {
        var cache = CacheFolder();
        var home = Path.Combine(cache, $"azurite-{Convert.ToHexStringLower(SHA256.HashData(Pin(PinFiles[^1])))[..12]}");
        var script = Path.Combine(home, "node_modules", "azurite", "dist", "src", "azurite.js");
        if (!File.Exists(script))
        {
            var lockPath = Path.Combine(cache, "install.lock");
            await using var turn = FileLock.TryTake(lockPath) ?? await WaitForTurnAsync(lockPath, tell, cancellation);
            if (!File.Exists(script))
            {
                var npm = Programs.OfNode("npm");
                tell($"Installing Azurite in {home}. This happens once, and takes about a minute.");
                using var status = StatusLine.ShowUnlessPiped("Installing Azurite");
                await InstallAsync(npm, cache, home, cancellation);
            }
        }

        return script;
    }

    private static string CacheFolder()
    {
        const Environment.SpecialFolderOption AsNamed = Environment.SpecialFolderOption.DoNotVerify;
        var root = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, AsNamed)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, AsNamed), ".cache");
        return Path.GetFullPath(Path.Combine(root, "orbitalgrains"));
    }

    private static Task<FileStream> WaitForTurnAsync(string path, Action<string> tell, CancellationToken cancellation)
    {
        tell("Waiting for another orbital that is installing Azurite.");
        return FileLock.TakeAsync(path, cancellation);
    }

    /// <summary>The install is made aside and renamed into place, so one that was cut short is never taken for whole.</summary>
    private static async Task InstallAsync(string npm, string cache, string home, CancellationToken cancellation)
    {
        foreach (var leftover in Directory.GetDirectories(cache, $"{StagingPrefix}*").Append(home))
        {
            TryDelete(leftover);
        }

        var staging = Directory.CreateDirectory(Path.Combine(cache, $"{StagingPrefix}{Guid.NewGuid():N}")).FullName;
        try
        {
            foreach (var name in PinFiles)
            {
                await File.WriteAllBytesAsync(Path.Combine(staging, name), Pin(name), cancellation);
            }

            await RunNpmAsync(npm, staging, cancellation);
            Directory.Move(staging, home);
        }
        finally
        {
            TryDelete(staging);
        }
    }

    private static async Task RunNpmAsync(string npm, string folder, CancellationToken cancellation)
    {
        string[] arguments =
            ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier", "--engine-strict=false", "--loglevel=error"];
        using var process = Process.Start(new ProcessStartInfo(npm, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var output = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        await process.WaitForExitAsync(cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw CommandException.Failure(
                $"npm could not install Azurite. Mend what it reports and try again, or pass --storage.\n{string.Concat(output).Trim()}");
        }
    }

    private static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (IOException)
        {
            // It is gone already, or an orphaned npm still writes there and the next install clears it.
        }
    }

    private static byte[] Pin(string name)
    {
        using var resource = typeof(AzuriteInstaller).Assembly.GetManifestResourceStream($"azurite/{name}")!;
        return BinaryData.FromStream(resource).ToArray();
    }
}

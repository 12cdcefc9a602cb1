using System.Text;

namespace OrbitalGrains.Cli.Serving;

/// <summary>A silo's port, kept in the data folder. After a crash a silo is back in seconds on that port, in minutes on another.</summary>
internal sealed class SiloSeat(FileStream file, int port) : IDisposable
{
    public int Port { get; } = port;

    /// <summary>Takes the first seat that no running silo holds.</summary>
    public static SiloSeat Take(string dataFolder)
    {
        FileStream? file = null;
        for (var seat = 1; file is null; seat++)
        {
            file = FileLock.TryTake(Path.Combine(dataFolder, $"silo-{seat}.port"));
        }

        using var reader = new StreamReader(file, leaveOpen: true);
        var port = ushort.TryParse(reader.ReadToEnd(), out var last) && last > 0 && Ports.IsFree(last) ? last : Ports.FindFree();
        file.SetLength(0);
        file.Write(Encoding.ASCII.GetBytes($"{port}\n"));
        file.Flush();
        return new SiloSeat(file, port);
    }

    public void Dispose() => file.Dispose();
}

using System.ComponentModel;

namespace OrbitalGrains.Agent;

internal static class MachineFault
{
    /// <summary>A full disk, a missing file, a name that cannot travel: it ends one program's work, and not the agent.</summary>
    public static bool Explains(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException or Win32Exception;
}

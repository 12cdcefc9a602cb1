using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace OrbitalGrains.Agent.Processes;

/// <summary>A program and all that it started. The record can be saved, so that an agent finds the group again after a crash.</summary>
internal sealed record ProcessGroup(int Id, DateTime StartedAt)
{
    private const int Sigkill = 9;
    private const int Sigterm = 15;

    private static readonly TimeSpan DyingTakes = TimeSpan.FromSeconds(5);

    /// <summary>Asks all its processes to stop, and kills those that outlast the grace.</summary>
    public async Task StopAsync(TimeSpan grace)
    {
        foreach (var (signal, patience) in new[] { (Sigterm, grace), (Sigkill, DyingTakes) })
        {
            if (!IsAlive())
            {
                return;
            }

            _ = Kill(-Id, signal);
            for (var waited = Stopwatch.StartNew(); IsAlive() && waited.Elapsed < patience;)
            {
                await Task.Delay(20);
            }
        }
    }

    /// <summary>Stops a group that an earlier agent left, unless its id has passed to another.</summary>
    public Task StopOrphanAsync(TimeSpan grace) => IsStillOurs() ? StopAsync(grace) : Task.CompletedTask;

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int processId, int signal);

    private bool IsStillOurs()
    {
        try
        {
            using var leader = Process.GetProcessById(Id);
            return (leader.StartTime.ToUniversalTime() - StartedAt).Duration() < TimeSpan.FromSeconds(2);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            // The leader has ended. Its id is not given out again while its group lives, unless the machine has started anew.
            return StartedAt > DateTime.UtcNow - TimeSpan.FromMilliseconds(Environment.TickCount64);
        }
    }

    // A process that has ended takes signals until it is reaped, which in a container may be never.
    private bool IsAlive() =>
        Id > 1 && Kill(-Id, 0) == 0 && (!OperatingSystem.IsLinux() || Directory.EnumerateDirectories("/proc").Any(IsMember));

    private bool IsMember(string folder)
    {
        try
        {
            var status = char.IsAsciiDigit(folder[^1]) ? File.ReadAllText(Path.Combine(folder, "stat")) : "";
            return status[(status.LastIndexOf(')') + 1)..].Split(' ') is [_, not "Z", _, var group, ..] && group == $"{Id}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}

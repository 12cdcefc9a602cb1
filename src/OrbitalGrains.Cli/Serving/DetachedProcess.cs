using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using OrbitalGrains.Agent.Processes;

namespace OrbitalGrains.Cli.Serving;

/// <summary>A program in a process group of its own, out of reach of Ctrl-C and of a closed terminal. It writes to a file.</summary>
internal sealed class DetachedProcess(Process process) : IDisposable
{
    private const int Sigterm = 15;

    public int Id => process.Id;

    public DateTime StartedAt => process.StartTime.ToUniversalTime();

    /// <summary>An orphan that has ended keeps its id until it is reaped, but holds no memory.</summary>
    public bool IsRunning
    {
        get
        {
            try
            {
                process.Refresh();
                return !process.HasExited && (process.WorkingSet64 > 0 || DateTime.UtcNow - StartedAt < TimeSpan.FromSeconds(1));
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                return false;
            }
        }
    }

    public static DetachedProcess Start(string[] command, string logPath, IReadOnlyDictionary<string, string> environment)
    {
        // Every word travels as an argument, and none as a part of the shell's script.
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", ["/d", "/c", "call", .. command, ">", logPath, "2>&1"]) { CreateNewProcessGroup = true }
            : new ProcessStartInfo("/bin/sh", ["-c", """exec "$@" </dev/null >"$0" 2>&1""", logPath, .. NewGroup(), .. command]);
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return new DetachedProcess(Process.Start(start)!);
    }

    /// <returns>Null where that process has ended, even if another has its id now.</returns>
    public static DetachedProcess? Find(int id, DateTime startedAt)
    {
        try
        {
            var found = new DetachedProcess(Process.GetProcessById(id));
            return found.IsRunning && (found.StartedAt - startedAt).Duration() < TimeSpan.FromSeconds(2) ? found : null;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Asks it to stop, and ends it by force once the grace has passed. Windows has no way to ask.</summary>
    public async Task StopAsync(TimeSpan grace)
    {
        if (!OperatingSystem.IsWindows() && IsRunning)
        {
            _ = Kill(Id, Sigterm);
        }

        for (var waited = Stopwatch.StartNew(); IsRunning && waited.Elapsed < grace;)
        {
            await Task.Delay(25);
        }

        if (IsRunning)
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public void Dispose() => process.Dispose();

    private static string[] NewGroup() => ProgramPath.NewGroup()
        ?? throw CommandException.Failure("Neither 'setsid' nor 'perl' is on the PATH. Install one of them, or pass --storage.");

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int processId, int signal);
}

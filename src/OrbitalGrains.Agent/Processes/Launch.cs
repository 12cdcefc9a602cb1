using System.Diagnostics;

namespace OrbitalGrains.Agent.Processes;

/// <summary>One run of a program from the agent's config, in a process group of its own.</summary>
/// <param name="LogPath">Its output and errors are added to this file, which outlives the agent as a pipe would not.</param>
internal sealed record Launch(string[] Command, string Folder, string LogPath, IReadOnlyDictionary<string, string> Variables)
{
    // The script is fixed, and every word travels as an argument. It says that the group exists, and then waits to be let go,
    // so a program never runs before its group is on record.
    private const string Gate = """echo; read -r _ && exec "$@" </dev/null >>"$0" 2>""";

    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(100);

    public required TimeSpan Timeout { get; init; }

    public required TimeSpan Grace { get; init; }

    /// <summary>For a program whose output is read as data.</summary>
    public bool DropsErrors { get; init; }

    public Action<ProcessGroup>? BeforeStart { get; init; }

    /// <summary>Called again and again while it runs.</summary>
    public Func<Task>? Watch { get; init; }

    /// <summary>However this ends, no process of the group is left.</summary>
    /// <returns>How it failed, to follow its name; null if it exited with 0.</returns>
    public async Task<string?> RunAsync(CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        using var process = Process.Start(StartInfo())!;
        await process.StandardOutput.ReadLineAsync(CancellationToken.None);
        if (process.HasExited)
        {
            return "could not be started";
        }

        var group = new ProcessGroup(process.Id, process.StartTime.ToUniversalTime());
        try
        {
            BeforeStart?.Invoke(group);
            await process.StandardInput.WriteLineAsync();
            var (exit, running) = (process.WaitForExitAsync(CancellationToken.None), Stopwatch.StartNew());
            while (await Task.WhenAny(exit, Task.Delay(WatchEvery, stop)) != exit)
            {
                stop.ThrowIfCancellationRequested();
                if (running.Elapsed > Timeout)
                {
                    return $"overran its {Timeout.TotalSeconds:0.#} s and was stopped";
                }

                await (Watch?.Invoke() ?? Task.CompletedTask);
            }

            return process.ExitCode == 0 ? null : $"exited with code {process.ExitCode}";
        }
        finally
        {
            await group.StopAsync(Grace);
        }
    }

    private ProcessStartInfo StartInfo()
    {
        var newGroup = ProgramPath.NewGroup() ?? throw new IOException("Neither 'setsid' nor 'perl' is on the PATH. Install one of them.");
        var script = Gate + (DropsErrors ? "/dev/null" : "&1");
        var start = new ProcessStartInfo(newGroup[0], [.. newGroup[1..], "/bin/sh", "-c", script, LogPath, .. Command])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };

        // The agent's own variables hold its key.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("ORBITAL_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Variables)
        {
            start.Environment[$"ORBITAL_{name}"] = value;
        }

        return start;
    }
}

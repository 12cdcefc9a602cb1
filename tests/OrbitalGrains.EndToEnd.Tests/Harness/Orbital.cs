using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace OrbitalGrains.EndToEnd.Tests.Harness;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public Outcome Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"The exit code is {ExitCode}, not {exitCode}.\n{Output}\n{Errors}");
        return this;
    }
}

/// <summary>A real <c>orbital</c> process. Disposing of it stops it.</summary>
internal sealed class Orbital : IAsyncDisposable
{
    public const int Sighup = 1;
    public const int Sigint = 2;
    public const int Sigkill = 9;
    public const int Sigterm = 15;
    public static readonly int Sigcont = OperatingSystem.IsMacOS() ? 19 : 18;
    public static readonly int Sigstop = OperatingSystem.IsMacOS() ? 17 : 19;

    private static readonly string Dotnet =
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));

    // CI names the installed tool.
    private static readonly string Dll =
        Environment.GetEnvironmentVariable("ORBITAL_DLL") ?? Path.Combine(AppContext.BaseDirectory, "orbital.dll");

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly Task _outputEnded;
    private readonly Task<string> _errors;

    public Orbital(string[] arguments, Dictionary<string, string>? environment = null)
        : this(Dotnet, [Dll, .. arguments], environment)
    {
    }

    private Orbital(string program, string[] arguments, Dictionary<string, string>? environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // No test may reach a developer's own service, storage or collector, or CelesTrak.
        start.Environment.Keys.Where(name => name.Split('_')[0] is "OTEL" or "ORBITAL" || name == "NO_COLOR").ToList()
            .ForEach(name => start.Environment.Remove(name));
        start.Environment["ORBITAL_WARM_UP"] = "0";
        start.Environment["ORBITAL_CELESTRAK_URL"] = "http://127.0.0.1:0";
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _errors = Task.Run(_process.StandardError.ReadToEndAsync);
        _outputEnded = Task.Run(CollectOutputAsync);
    }

    public int Id => _process.Id;

    public string Output
    {
        get
        {
            lock (_output)
            {
                return _output.ToString();
            }
        }
    }

    public static async Task<Outcome> RunAsync(params string[] arguments)
    {
        await using var orbital = new Orbital(arguments);
        return await orbital.EndAsync();
    }

    /// <summary>Runs a line of bash, in which <c>orbital</c> is the command and a pipe fails if any part does.</summary>
    public static async Task<Outcome> InShellAsync(string line, Dictionary<string, string>? environment = null)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs bash.");
        const string Prelude = """
            export DOTNET=$1 DLL=$2 SHELL=$BASH; orbital() { "$DOTNET" "$DLL" "$@"; }; export -f orbital; set -o pipefail
            """;
        await using var shell = new Orbital("bash", ["-c", $"{Prelude}\n{line}", "bash", Dotnet, Dll], environment);
        return await shell.EndAsync();
    }

    [DllImport("libc", EntryPoint = "getpgid")]
    public static extern int GroupOf(int processId);

    [DllImport("libc", EntryPoint = "kill")]
    public static extern int Signal(int processId, int signal);

    /// <summary>As under nohup, or in a script's background job.</summary>
    public static bool IsIgnored(int signal) => OperatingSystem.IsLinux()
        && (Convert.ToUInt64(File.ReadLines("/proc/self/status").First(line => line.Split(':')[0] == "SigIgn")[^16..], 16)
            & (1UL << (signal - 1))) != 0;

    /// <returns>The first line of its output that holds the text.</returns>
    public async Task<string> WaitForLineAsync(string text)
    {
        await Eventually.Async(() => _outputEnded.IsCompleted || Output.Contains(text, StringComparison.Ordinal))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Output.Split('\n').FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal))
            ?? throw new InvalidOperationException(
                $"It never said '{text}'.\n{Output}\n{(_outputEnded.IsCompleted ? await _errors : "")}");
    }

    public async Task<Outcome> EndAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _outputEnded).WaitAsync(Eventually.Patience);
        return new Outcome(_process.ExitCode, Output, await _errors);
    }

    public Task<Outcome> StopAsync(int signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        Assert.Equal(0, Signal(Id, signal));
        return EndAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (!_process.HasExited && !OperatingSystem.IsWindows() && Signal(Id, Sigterm) == 0)
        {
            await _process.WaitForExitAsync().WaitAsync(Eventually.Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private async Task CollectOutputAsync()
    {
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            lock (_output)
            {
                _output.Append(line).Append('\n');
            }
        }
    }
}

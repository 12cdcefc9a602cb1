using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace OrbitalGrains.Benchmarks.Geometry;

/// <summary>Runs the scripts of Peers/, from their copy in the build folder.</summary>
internal static class Peer
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Geometry", "Peers");

    public static async Task<TAnswer> AskAsync<TAnswer>(string program, string script, object work) =>
        JsonSerializer.Deserialize<TAnswer>(
            await RunAsync(program, [script], JsonSerializer.Serialize(work, JsonSerializerOptions.Web)), JsonSerializerOptions.Web)!;

    public static async Task<string> RunAsync(string program, string[] arguments, string input = "")
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
            var output = process.StandardOutput.ReadToEndAsync();
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            await process.WaitForExitAsync();
            return process.ExitCode == 0 ? await output : throw Failure($"it ended with code {process.ExitCode}");
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            throw Failure(error.Message);
        }

        CannotMeasureException Failure(string cause) => new($"The peer needs `{program} {string.Join(' ', arguments)}`, but: {cause}");
    }
}

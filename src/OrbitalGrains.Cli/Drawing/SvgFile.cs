using System.CommandLine;
using OrbitalGrains.Execution.Charts;

namespace OrbitalGrains.Cli.Drawing;

internal static class SvgFile
{
    public static Option<string?> Option { get; } = new("--svg")
    {
        Description = "Also draws the timeline into this file, as SVG.",
        HelpName = "file",
    };

    /// <summary>Is asked before the work of planning, which a mistyped name would waste.</summary>
    public static void Check(string path)
    {
        var cause = path is "" or "-" ? "it must be a file's name"
            : Directory.Exists(path) ? "it is a folder"
            : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "there is no such folder"
            : IsOtherFile(path) ? "it would replace a file that is not named .svg"
            : null;
        if (cause is not null)
        {
            throw CannotWrite(path, $"{cause}.");
        }
    }

    public static async Task WriteAsync(string path, Chart plan, CancellationToken cancellation)
    {
        try
        {
            await File.WriteAllTextAsync(path, $"{TimelineSvg.Of(plan)}\n", cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(path, error.Message);
        }
    }

    // As with "plan --svg job.json other.json", which would lose a request.
    private static bool IsOtherFile(string path) =>
        new FileInfo(path) is { Exists: true, Length: > 0 } file && !file.Extension.Equals(".svg", StringComparison.OrdinalIgnoreCase);

    private static CommandException CannotWrite(string path, string cause) => CommandException.BadInput($"Cannot write '{path}': {cause}");
}

namespace OrbitalGrains.Cli;

internal static class InputFile
{
    /// <summary>Reads a file that the user named; <c>-</c> is standard input.</summary>
    public static async Task<byte[]> ReadAsync(string path, CancellationToken cancellation)
    {
        try
        {
            await using var source = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
            return (await BinaryData.FromStreamAsync(source, cancellation).WaitAsync(cancellation)).ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder." : File.Exists(path) ? error.Message : "there is no such file.";
            throw CommandException.BadInput($"Cannot read '{path}': {cause}");
        }
    }
}

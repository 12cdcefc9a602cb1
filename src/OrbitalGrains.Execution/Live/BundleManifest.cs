using System.Text;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Live;

/// <param name="Path">Within the bundle, with <c>/</c> between its parts.</param>
/// <param name="Sha256">In lower-case hexadecimal.</param>
internal sealed record BundleFile(string Path, long Bytes, string Sha256, bool Executable = false);

/// <summary>The files of a bundle. Storing it commits the bundle.</summary>
internal sealed record BundleManifest(IReadOnlyList<BundleFile> Files)
{
    public const int MaxFiles = 10_000;

    private const int MaxPathBytes = 1024;
    private const int MaxNameBytes = 255;

    public static BundleManifest Empty { get; } = new([]);

    /// <returns>Why a file cannot have that path on every system, or might lie outside its folder; else null.</returns>
    public static string? FaultOf(string path)
    {
        var names = path.Split('/');
        var fault = names.Any(name => name.TrimEnd('.', ' ').Length == 0) || path is [_, ':', ..]
                ? "must be relative, with no part that is empty or only dots"
            : path.Any(c => c == '\\' || char.IsControl(c)) ? "holds a backslash or a control character"
            : Encoding.UTF8.GetByteCount(path) > MaxPathBytes || names.Any(name => Encoding.UTF8.GetByteCount(name) > MaxNameBytes)
                ? $"is longer than {MaxPathBytes} bytes, or has a part longer than {MaxNameBytes}"
            : null;
        return fault is null ? null : $"The file name {Wording.Quote(path)} {fault}.";
    }

    /// <returns>Why these files cannot be laid out in one folder; else null. Sender, service and receiver each ask.</returns>
    public string? Fault()
    {
        if (Files is null or { Count: > MaxFiles } || Files.Any(file => file?.Path is null || file.Bytes < 0 || !IsDigest(file.Sha256)))
        {
            return $"A manifest lists at most {MaxFiles} files, each with path, bytes and a sha256 in lower-case hexadecimal.";
        }

        if (Files.Select(file => FaultOf(file.Path)).FirstOrDefault(fault => fault is not null) is { } badName)
        {
            return badName;
        }

        var taken = Files.SelectMany(file => file.Path.Index().Where(c => c.Item == '/').Select(c => file.Path[..c.Index])).ToHashSet();
        return Files.FirstOrDefault(file => !taken.Add(file.Path)) is { } clash
            ? $"The name {Wording.Quote(clash.Path)} is given twice, or to both a file and a folder."
            : null;
    }

    private static bool IsDigest(string? text) => text is { Length: 64 } && text.All(char.IsAsciiHexDigitLower);
}

/// <param name="Missing">The digests of the files to send before the manifest is sent again. With none, the bundle is committed.</param>
internal sealed record BundleReceipt(IReadOnlyList<string> Missing)
{
    /// <summary>The code of the error for a file that was damaged on its way.</summary>
    public const string MismatchCode = "checksum_mismatch";
}

/// <summary>A result or a log, as users see it.</summary>
internal sealed record StoredBundle(string StepId, int Attempt, IReadOnlyList<BundleFile> Files);

internal sealed record BundleList(string DeploymentId, IReadOnlyList<StoredBundle> Bundles);

/// <summary>
/// A set of files that one attempt made: its <c>output</c>, its <c>log</c>, or a checkpoint under a name that the agent chose.
/// </summary>
/// <remarks>A bundle that was never stored is empty, as is the output of a step with no handler.</remarks>
internal sealed record BundleRef(string StepId, int Attempt, string Name)
{
    public const string Output = "output";
    public const string Log = "log";
}

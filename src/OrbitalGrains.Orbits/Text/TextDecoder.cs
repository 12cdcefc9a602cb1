using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace OrbitalGrains.Orbits.Text;

/// <summary>The one place where users' bytes become text.</summary>
internal static partial class TextDecoder
{
    private const int SniffedBytes = 512;

    // UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Reads UTF-8, UTF-16, UTF-32 or the code page that XML declares, and else Windows-1252. Drops a byte-order mark.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => Decode(bytes, out _);

    /// <param name="warning">Set when the encoding had to be guessed.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, out string? warning)
    {
        warning = null;
        if (WideEncodingOf(bytes) is { } wide)
        {
            return wide.GetString(bytes).TrimStart('\uFEFF');
        }

        while (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        if (DeclaredEncodingOf(bytes) is { } declared)
        {
            return declared.GetString(bytes);
        }

        Utf8.ToUtf16(bytes, new char[bytes.Length], out var validBytes, out _, replaceInvalidSequences: false);
        warning = $"The text is not UTF-8 (byte 0x{bytes[validBytes]:X2} on line {bytes[..validBytes].Count((byte)'\n') + 1}), "
            + "so it was read as Windows-1252. If names look wrong, save it as UTF-8.";
        return Windows1252.GetString(bytes);
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        // With no mark, UTF-16 shows in the zero that goes with every ASCII character.
        var (pairs, little, big) = (Math.Min(bytes.Length, SniffedBytes) / 2, 0, 0);
        for (var pair = 0; pair < pairs; pair++)
        {
            var (first, second) = (bytes[2 * pair], bytes[2 * pair + 1]);
            little += first != 0 && second == 0 ? 1 : 0;
            big += first == 0 && second != 0 ? 1 : 0;
        }

        return 2 * little > pairs ? Encoding.Unicode : 2 * big > pairs ? Encoding.BigEndianUnicode : null;
    }

    private static Encoding? DeclaredEncodingOf(ReadOnlySpan<byte> bytes) =>
        XmlDeclaration().Match(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, SniffedBytes)])) is { Success: true } declaration
            ? CodePagesEncodingProvider.Instance.GetEncoding(declaration.Groups[1].Value)
            : null;

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex XmlDeclaration();
}

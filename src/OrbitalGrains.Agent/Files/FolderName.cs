using System.Security.Cryptography;
using System.Text;

namespace OrbitalGrains.Agent.Files;

internal static class FolderName
{
    private const int MaxLength = 80;

    /// <summary>A name of its own for any id: never a path, a hidden name or an option. A plain id stays as it is.</summary>
    public static string Of(string id)
    {
        var bytes = Encoding.UTF8.GetBytes(id);
        var name = string.Concat(bytes.Select((code, index) =>
            char.IsAsciiLetterOrDigit((char)code) || code == '_' || (index > 0 && (char)code is '-' or '.')
                ? $"{(char)code}" : $"%{code:X2}"));
        return name.Length is > 0 and <= MaxLength
            ? name
            : $"{name[..Math.Min(name.Length, MaxLength / 2)]}+{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16)}";
    }
}

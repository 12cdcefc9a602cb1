using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Grains.Storage;

/// <summary>Builds and parses grain keys and stored names.</summary>
/// <remarks>
/// A tenant's key holds only ASCII letters, digits and <c>- ~ .</c>, which table keys and blob names keep as they are.
/// Distinct ids give distinct keys, and no part is longer than <see cref="MaxPartLength"/>.
/// </remarks>
internal static partial class Keys
{
    public const int MaxPartLength = 96;

    private const char Separator = '.';
    private const string EmptyPart = "~";
    private const string DigestMark = "~sha256-";

    public static string Of(Tenant tenant, params string[] parts) => string.Join(Separator, parts.Prepend(tenant.Id).Select(Encode));

    /// <summary>What every key begins with that has these parts first and at least one more.</summary>
    public static string PrefixOf(Tenant tenant, params string[] parts) => Of(tenant, parts) + Separator;

    /// <summary>A name that spans all tenants; with no parts, the prefix of its kind. No tenant's name holds a slash.</summary>
    public static string Shared(string kind, params string[] parts) => $"{Encode(kind)}/{string.Join(Separator, parts.Select(Encode))}";

    /// <summary>The tenant and the parts of a key. A part that was too long to keep comes back as its digest.</summary>
    public static (Tenant Tenant, string[] Parts) Parse(string key)
    {
        var parts = Array.ConvertAll(key.Split(Separator), Decode);
        return (new Tenant(parts[0]), parts[1..]);
    }

    private static string Encode(string part)
    {
        var encoded = new StringBuilder();
        foreach (var unit in part.AsSpan(0, Math.Min(part.Length, MaxPartLength + 1)))
        {
            _ = char.IsAsciiLetterOrDigit(unit) || unit == '-'
                ? encoded.Append(unit)
                : encoded.Append(CultureInfo.InvariantCulture, $"~{(int)unit:X4}");
        }

        // The digest is of UTF-16 units: UTF-8 would turn every lone surrogate into the same character.
        return encoded.Length switch
        {
            0 => EmptyPart,
            <= MaxPartLength => encoded.ToString(),
            _ => DigestMark + Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(part.AsSpan()))),
        };
    }

    private static string Decode(string part) =>
        part == EmptyPart ? "" : Escape().Replace(part, escape => ((char)Convert.ToUInt16(escape.Groups[1].Value, 16)).ToString());

    [GeneratedRegex("~([0-9A-F]{4})")]
    private static partial Regex Escape();
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Grains.Storage;

/// <summary>Builds and parses grain keys and stored names.</summary>
/// <remarks>
/// A tenant's key holds only ASCII letters, digits and <c>- ~ .</c>, which table keys and blob names keep as they are.
/// Distinct ids give distinct keys. A long part is replaced by its digest, but never the tenant: grains read theirs from their keys.
/// </remarks>
internal static partial class Keys
{
    private const int MaxPartLength = 96;
    private const char Separator = '.';
    private const string EmptyPart = "~";
    private const string DigestMark = "~sha256-";

    public static string Of(Tenant tenant, params string[] parts) =>
        string.Join(Separator, parts.Select(Encode).Prepend(Escape(tenant.Id)));

    /// <summary>What every key begins with that has these parts first and at least one more.</summary>
    public static string PrefixOf(Tenant tenant, params string[] parts) => Of(tenant, parts) + Separator;

    /// <summary>A name that spans all tenants; with no parts, the prefix of its kind. No tenant's name holds a slash.</summary>
    public static string Shared(string kind, params string[] parts) => $"{Encode(kind)}/{string.Join(Separator, parts.Select(Encode))}";

    /// <summary>A tenant's entry in a list that spans all tenants.</summary>
    public static string Shared(string kind, Tenant tenant, params string[] parts) => Shared(kind) + Of(tenant, parts);

    /// <summary>The tenant and the parts of a key. A part that was too long to keep comes back as its digest.</summary>
    public static (Tenant Tenant, string[] Parts) Parse(string key)
    {
        var parts = Array.ConvertAll(key.Split(Separator), Decode);
        return (new Tenant(parts[0]), parts[1..]);
    }

    // The digest is of UTF-16 units: UTF-8 would turn every lone surrogate into the same character.
    private static string Encode(string part) => part.Length <= MaxPartLength && Escape(part) is { Length: <= MaxPartLength } escaped
        ? escaped
        : DigestMark + Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(part.AsSpan())));

    private static string Escape(string part) => part == "" ? EmptyPart : Unsafe().Replace(part, unit => $"~{(int)unit.ValueSpan[0]:X4}");

    private static string Decode(string part) =>
        part == EmptyPart ? "" : Escaped().Replace(part, escape => ((char)Convert.ToUInt16(escape.Groups[1].Value, 16)).ToString());

    [GeneratedRegex("[^A-Za-z0-9-]")]
    private static partial Regex Unsafe();

    [GeneratedRegex("~([0-9A-F]{4})")]
    private static partial Regex Escaped();
}

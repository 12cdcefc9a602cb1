using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Access;

internal enum KeyScope
{
    Read,
    Operate,
    Agent,
}

/// <summary>What is stored of a key. Its text, <c>og_ID_SECRET</c>, is shown once and kept nowhere.</summary>
/// <param name="SatelliteId">The one satellite of an agent key, or <c>ground</c>.</param>
/// <param name="Sha256">Of the text. The secret is 256 random bits, so a slow hash would add nothing.</param>
internal sealed partial record ApiKey(
    string Id, Tenant Tenant, KeyScope Scope, string? SatelliteId, string? Name, DateTimeOffset CreatedAt, string Sha256)
{
    public static (ApiKey Key, string Text) Mint(Tenant tenant, KeyScope scope, string? satelliteId, string? name, DateTimeOffset now)
    {
        var id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        var text = $"og_{id}_{RandomNumberGenerator.GetHexString(64, lowercase: true)}";
        return (new(id, tenant, scope, satelliteId, name, now, Convert.ToHexStringLower(HashOf(text))), text);
    }

    /// <returns>Null for text that does not have the form of a key.</returns>
    public static string? IdIn(string text) => Form().Match(text) is { Success: true } match ? match.Groups[1].Value : null;

    public bool Matches(string text) => CryptographicOperations.FixedTimeEquals(HashOf(text), Convert.FromHexString(Sha256));

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    [GeneratedRegex(@"\Aog_([0-9a-f]{12})_[0-9a-f]{64}\z")]
    private static partial Regex Form();
}

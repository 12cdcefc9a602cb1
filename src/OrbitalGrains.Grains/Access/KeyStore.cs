using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Access;

/// <summary>The keys of all tenants. A revoked key's record stays, so a service that has had a key never opens up again.</summary>
internal sealed class KeyStore(IDocumentStore documents)
{
    private const string Kind = "keys";
    private const string Made = "made";
    private const string Revoked = "revoked";

    public async Task AddAsync(ApiKey key, CancellationToken cancellation)
    {
        // A retry may find its own first write.
        if (!await documents.CreateAsync(Keys.Shared(Kind, key.Id, Made), key, cancellation)
            && await FindAsync(key.Id, cancellation) != key)
        {
            throw new IOException($"There is already a key with the id {key.Id}. Try again.");
        }
    }

    public Task<ApiKey?> FindAsync(string id, CancellationToken cancellation) =>
        documents.ReadAsync<ApiKey>(Keys.Shared(Kind, id, Made), cancellation);

    public Task RevokeAsync(ApiKey key, DateTimeOffset now, CancellationToken cancellation) =>
        documents.CreateAsync(Keys.Shared(Kind, key.Id, Revoked), new Revocation(now), cancellation);

    /// <summary>Every key ever made. Names alone tell this, so it is cheap to ask often.</summary>
    public async Task<IReadOnlyList<(string Id, bool IsRevoked)>> ListAsync(CancellationToken cancellation)
    {
        var prefix = Keys.Shared(Kind);
        var names =
            await documents.ListAsync(prefix, cancellation).Select(name => name[prefix.Length..].Split('.')).ToListAsync(cancellation);
        return [.. names.GroupBy(parts => parts[0], (id, all) => (id, all.Any(parts => parts[^1] == Revoked)))];
    }

    internal sealed record Revocation(DateTimeOffset At);
}

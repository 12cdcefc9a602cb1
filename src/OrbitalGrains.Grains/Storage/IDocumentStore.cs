namespace OrbitalGrains.Grains.Storage;

/// <summary>Immutable, compressed documents in the <see cref="StoredFormat"/>. Names come from <see cref="Keys"/>.</summary>
internal interface IDocumentStore
{
    /// <returns>False where the name is taken. The document that has it stays as it is.</returns>
    Task<bool> CreateAsync<T>(string name, T value, CancellationToken cancellation = default)
        where T : class;

    /// <returns>Null where there is no such document.</returns>
    Task<T?> ReadAsync<T>(string name, CancellationToken cancellation = default)
        where T : class;

    /// <summary>Does nothing where there is no such document.</summary>
    Task DeleteAsync(string name, CancellationToken cancellation = default);

    /// <summary>The names that begin with the prefix, in ordinal order.</summary>
    IAsyncEnumerable<string> ListAsync(string prefix, CancellationToken cancellation = default);
}

internal static class DocumentStores
{
    /// <summary>The documents whose names begin with the prefix, less any that is deleted in the meantime.</summary>
    public static IAsyncEnumerable<T> ReadAllAsync<T>(this IDocumentStore documents, string prefix, CancellationToken cancellation)
        where T : class =>
        documents.ListAsync(prefix, cancellation).Select(async (name, _, _) => await documents.ReadAsync<T>(name, cancellation))
            .OfType<T>();
}

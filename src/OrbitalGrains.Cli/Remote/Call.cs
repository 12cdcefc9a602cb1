namespace OrbitalGrains.Cli.Remote;

/// <summary>One request to a service.</summary>
/// <param name="Route">From its first slash, and escaped.</param>
internal sealed record Call(HttpMethod Method, string Route, byte[]? Body = null)
{
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    public static Call Get(string route) => new(HttpMethod.Get, route);

    public static Call Post(string route, byte[]? body = null) => new(HttpMethod.Post, route, body);

    public static Call Delete(string route) => new(HttpMethod.Delete, route);
}

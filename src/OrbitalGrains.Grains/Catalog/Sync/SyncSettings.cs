namespace OrbitalGrains.Grains.Catalog.Sync;

/// <summary>Where elements are fetched from, and what is refreshed unasked. By default nothing is.</summary>
internal sealed record SyncSettings
{
    /// <summary>CelesTrak updates its data no more often than this, and blocks those who keep asking sooner.</summary>
    public static TimeSpan LeastInterval { get; } = TimeSpan.FromHours(2);

    public Uri BaseUrl { get; init; } = new("https://celestrak.org");

    public IReadOnlyList<GpQuery> Refreshed { get; init; } = [];

    /// <summary>CelesTrak asks for three or four looks a day.</summary>
    public TimeSpan RefreshEvery { get; init; } = TimeSpan.FromHours(6);
}

using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Gateway.Limits;

/// <summary>A limit as operators name it.</summary>
internal sealed record Limit(string Name, int Least, int Most, Func<ServiceLimits, int> Of, Func<ServiceLimits, int, ServiceLimits> With);

/// <summary>The limits of one silo.</summary>
internal sealed record ServiceLimits
{
    private const int Any = 1_000_000_000;

    public static IReadOnlyList<Limit> All { get; } =
    [
        new("body_mb", 1, 512, s => s.BodyMb, (s, n) => s with { BodyMb = n }),
        new("file_mb", 1, Any, s => s.FileMb, (s, n) => s with { FileMb = n }),
        Lowered("nesting", 8, r => r.Nesting, (r, n) => r with { Nesting = n }),
        OfRequest("json_tokens", 100, Any, r => r.JsonTokens, (r, n) => r with { JsonTokens = n }),
        Lowered("steps", 1, r => r.Steps, (r, n) => r with { Steps = n }),
        Lowered("satellites", 1, r => r.Satellites, (r, n) => r with { Satellites = n }),
        Lowered("horizon_hours", 1, r => r.HorizonHours, (r, n) => r with { HorizonHours = n }),
        OfRequest("dependencies", 0, Any, r => r.Dependencies, (r, n) => r with { Dependencies = n }),
        OfRequest("checkpoints", 0, Any, r => r.Checkpoints, (r, n) => r with { Checkpoints = n }),
        OfRequest("track_points", 1, Any, r => r.TrackPoints, (r, n) => r with { TrackPoints = n }),
        OfRequest("satellite_site_hours", 1, Any, r => r.SatelliteSiteHours, (r, n) => r with { SatelliteSiteHours = n }),
        OfRequest("links", 1, Any, r => r.Links, (r, n) => r with { Links = n }),
        OfRequest("planning_work", 1, Any, r => r.PlanningWork, (r, n) => r with { PlanningWork = n }),
        new("queued_requests", 1, 100_000, s => s.QueuedRequests, (s, n) => s with { QueuedRequests = n }),
        new("unfinished_runs", 1, Any, s => s.UnfinishedRuns, (s, n) => s with { UnfinishedRuns = n }),
        new("requests_per_s", 1, 1_000_000, s => s.RequestsPerS, (s, n) => s with { RequestsPerS = n }),
        new("open_requests", 1, 1_000_000, s => s.OpenRequests, (s, n) => s with { OpenRequests = n }),
    ];

    public RequestLimits Request { get; init; } = RequestLimits.Default;

    public int BodyMb { get; init; } = 32;

    /// <summary>One file that an agent stores.</summary>
    public int FileMb { get; init; } = 16_384;

    /// <summary>Each tenant's heavy requests that wait for a place.</summary>
    public int QueuedRequests { get; init; } = 256;

    public int UnfinishedRuns { get; init; } = 200;

    public int RequestsPerS { get; init; } = 100;

    /// <summary>Each tenant's requests under way, feeds among them.</summary>
    public int OpenRequests { get; init; } = 1000;

    /// <summary>A limit whose default is the most that the planner is built for.</summary>
    private static Limit Lowered(string name, int least, Func<RequestLimits, int> of, Func<RequestLimits, int, RequestLimits> with) =>
        OfRequest(name, least, of(RequestLimits.Default), of, with);

    private static Limit OfRequest(
        string name, int least, int most, Func<RequestLimits, int> of, Func<RequestLimits, int, RequestLimits> with) =>
        new(name, least, most, limits => of(limits.Request), (limits, n) => limits with { Request = with(limits.Request, n) });
}

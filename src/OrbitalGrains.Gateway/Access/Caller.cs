using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Gateway.Access;

/// <summary>Who a request comes from. Only <see cref="AccessMiddleware"/> says so; without it, asking throws.</summary>
/// <param name="Key">Null on a service that has no keys.</param>
internal sealed record Caller(ApiKey? Key)
{
    public Tenant Tenant => Key?.Tenant ?? Tenant.Default;

    /// <summary>The one satellite that it may speak for, or null for any of its tenant's.</summary>
    public string? SatelliteId => Key?.SatelliteId;

    public static Caller Of(HttpContext http) => http.Features.GetRequiredFeature<Caller>();

    public static ValueTask<Caller> BindAsync(HttpContext http) => ValueTask.FromResult(Of(http));
}

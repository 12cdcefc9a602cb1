using OrbitalGrains.Gateway.Limits;

namespace OrbitalGrains.Gateway;

/// <param name="RequiresKeys">Other machines can reach the service, so it asks for a key whatever its storage holds.</param>
internal sealed record GatewayOptions(bool RequiresKeys, ServiceLimits Limits);

using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace OrbitalGrains.Grains.Hosting;

/// <summary>Finds the address at which other machines reach this one, from its network interfaces alone.</summary>
internal static class SiloAddressFinder
{
    public static IPAddress? Find() => Choose(
        from adapter in NetworkInterface.GetAllNetworkInterfaces()
        where adapter.OperationalStatus != OperationalStatus.Down
        let properties = adapter.GetIPProperties()
        from unicast in properties.UnicastAddresses
        select (unicast.Address, properties.GatewayAddresses.Count > 0));

    /// <summary>An IPv4 address that is neither loopback nor link-local, on an interface with a route out if there is one.</summary>
    public static IPAddress? Choose(IEnumerable<(IPAddress Address, bool HasGateway)> candidates) => candidates
        .Where(candidate => candidate.Address.AddressFamily == AddressFamily.InterNetwork)
        .Where(candidate => candidate.Address.GetAddressBytes() is not ([127, ..] or [169, 254, ..]))
        .OrderByDescending(candidate => candidate.HasGateway)
        .Select(candidate => candidate.Address)
        .FirstOrDefault();
}

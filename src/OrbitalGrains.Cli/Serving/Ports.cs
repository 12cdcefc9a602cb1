using System.Net;
using System.Net.Sockets;

namespace OrbitalGrains.Cli.Serving;

internal static class Ports
{
    /// <summary>A free loopback port below the range that the system hands out by itself, so it is likely to stay free.</summary>
    public static int FindFree() =>
        Enumerable.Range(0, 100).Select(_ => Random.Shared.Next(12_000, 32_000)).Cast<int?>().FirstOrDefault(port => IsFree(port!.Value))
        ?? throw CommandException.Failure("No loopback port can be opened for the silo.");

    public static bool IsFree(int port) => WhyTaken(new IPEndPoint(IPAddress.Loopback, port)) is null;

    /// <returns>Null where the endpoint can be listened on.</returns>
    public static SocketException? WhyTaken(IPEndPoint endpoint)
    {
        try
        {
            using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endpoint);
            return null;
        }
        catch (SocketException error)
        {
            return error;
        }
    }
}

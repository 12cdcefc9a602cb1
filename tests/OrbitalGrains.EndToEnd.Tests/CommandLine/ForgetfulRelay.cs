using System.Net;
using System.Net.Sockets;
using System.Text;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

/// <summary>A TCP relay on loopback that loses the answer to the first request of one kind, after the service has acted on it.</summary>
internal sealed class ForgetfulRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly byte[] _request;
    private int _seen;

    /// <param name="request">How such a request begins.</param>
    public ForgetfulRelay(Uri service, string request)
    {
        _request = Encoding.ASCII.GetBytes(request);
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}";
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = PassOnAsync(await _listener.AcceptTcpClientAsync(), service.Port);
            }
        });
    }

    public string Url { get; }

    /// <summary>How many requests of that kind have passed.</summary>
    public int Seen => _seen;

    public void Dispose() => _listener.Dispose();

    private static async Task CopyAsync(TcpClient from, TcpClient to, Func<ReadOnlySpan<byte>, bool> letsPass)
    {
        var buffer = new byte[1 << 16];
        while (await from.GetStream().ReadAsync(buffer) is > 0 and var count && letsPass(buffer.AsSpan(0, count)))
        {
            await to.GetStream().WriteAsync(buffer.AsMemory(0, count));
        }
    }

    private async Task PassOnAsync(TcpClient client, int port)
    {
        using (client)
        {
            using var service = new TcpClient();
            await service.ConnectAsync(IPAddress.Loopback, port);
            var losesAnswer = false;
            await Task.WhenAny(CopyAsync(client, service, Note), CopyAsync(service, client, _ => !losesAnswer));

            bool Note(ReadOnlySpan<byte> sent)
            {
                losesAnswer |= sent.StartsWith(_request) && Interlocked.Increment(ref _seen) == 1;
                return true;
            }
        }
    }
}

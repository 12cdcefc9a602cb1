using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace OrbitalGrains.EndToEnd.Tests.Live;

/// <summary>A TCP relay on loopback between one agent and the service, which a test can cut.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _open = [];
    private volatile bool _isCut;

    public Relay(Uri service)
    {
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

    public void Cut()
    {
        _isCut = true;
        while (_open.TryTake(out var client))
        {
            client.Dispose();
        }
    }

    public void Mend() => _isCut = false;

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task PassOnAsync(TcpClient agent, int port)
    {
        using (agent)
        {
            _open.Add(agent);
            if (!_isCut)
            {
                using var service = new TcpClient { NoDelay = agent.NoDelay = true };
                await service.ConnectAsync(IPAddress.Loopback, port);
                await Task.WhenAny(agent.GetStream().CopyToAsync(service.GetStream()), service.GetStream().CopyToAsync(agent.GetStream()));
            }
        }
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace OrbitalGrains.Testing;

/// <summary>An HTTP server on loopback that gives a set answer, byte for byte, and notes what it was asked.</summary>
internal sealed class StandInServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private volatile string _response = "";

    public StandInServer()
    {
        _listener.Start();
        Url = new Uri($"http://{_listener.LocalEndpoint}");
        _ = Task.Run(ServeAsync);
    }

    public Uri Url { get; }

    /// <summary>The path and query of each request.</summary>
    public ConcurrentQueue<string> Asked { get; } = new();

    /// <param name="missingBytes">How many more bytes to promise than are sent.</param>
    public void Answer(int status, string body, int missingBytes = 0) => _response =
        $"HTTP/1.1 {status} Stand-in\r\nLocation: {Url}moved\r\nConnection: close\r\n"
        + $"Content-Length: {Encoding.UTF8.GetByteCount(body) + missingBytes}\r\n\r\n{body}";

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync()
    {
        while (true)
        {
            using var client = await _listener.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            Asked.Enqueue((await reader.ReadLineAsync())!.Split(' ')[1]);
            while (await reader.ReadLineAsync() is { Length: > 0 })
            {
            }

            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(_response));
        }
    }
}

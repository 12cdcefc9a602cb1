using System.CommandLine;
using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using OrbitalGrains.Cli;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Api;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.EndToEnd.Tests.Access;

/// <summary>A service that has no keys, and how it stops being one.</summary>
[Collection(nameof(ServiceFixture))]
public sealed class OpenServiceTests(ServiceFixture service)
{
    private const string Foreign = "Origin: https://pages.example";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(403, "GET", null, "Host: pages.example")]
    [InlineData(403, "GET", null, "Host: 127.0.0.1.pages.example:5080")]
    [InlineData(200, "GET", null, "Host: localhost:5080")]
    [InlineData(200, "GET", null, "Host: [::1]:5080")]
    [InlineData(403, "GET", null, Foreign, "Sec-Fetch-Site: cross-site")]
    [InlineData(403, "POST", "application/json", Foreign, "Sec-Fetch-Site: cross-site")]
    [InlineData(403, "POST", "application/json", "Origin: http://127.0.0.1:1", "Sec-Fetch-Site: same-site")]
    [InlineData(403, "POST", "text/plain", Foreign)]
    [InlineData(403, "POST", "application/x-www-form-urlencoded", "Origin: null")]
    [InlineData(403, "POST", null, Foreign)]
    [InlineData(200, "POST", "application/json", Foreign)]
    [InlineData(200, "GET", null, Foreign)]
    [InlineData(200, "POST", "application/octet-stream", "X-API-Key: one-for-another-service")]
    [InlineData(200, "POST", "text/plain", "Origin: OWN", "Sec-Fetch-Site: same-origin")]
    [InlineData(405, "OPTIONS", null, Foreign, "Access-Control-Request-Method: POST")]
    [InlineData(403, "OPTIONS", null, Foreign, "Access-Control-Request-Method: POST", "Sec-Fetch-Site: cross-site")]
    public async Task A_web_page_cannot_drive_it_and_a_script_can(int status, string method, string? contentType, params string[] headers)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(new(method), service.Server.Url + (method == "GET" ? "/v1/presets" : "/v1/environment"));
        request.Content = contentType is null ? null : new StringContent("""{"satellite_id": 25544}""", null, contentType);
        foreach (var header in headers.Select(header => header.Replace("OWN", service.Server.Url).Split(": ")))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        using var response = await http.SendAsync(request, Cancellation);

        Assert.Equal(status, (int)response.StatusCode);
        Assert.DoesNotContain(response.Headers, header => header.Key.StartsWith("Access-Control-", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Only the decision is made: none of these addresses is bound.</summary>
    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://127.0.0.1:0;http://*:0")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://192.0.2.1:5080")]
    public async Task It_refuses_to_listen_beyond_loopback(string urls)
    {
        var options = GuardOptions.Read(new RootCommand { GuardOptions.RequireKeys, GuardOptions.Limits }.Parse([]), ListenUrls.Read(urls));

        var refusal =
            await Assert.ThrowsAsync<CommandException>(() => GuardOptions.RefuseIfUnguardedAsync(options, account: null, Cancellation));

        Assert.Contains("beyond loopback", refusal.Message);
    }

    [Fact]
    public async Task The_first_key_locks_it_and_revoking_the_last_does_not_open_it_even_after_a_restart()
    {
        using var data = new Scratch();
        var refused = await Orbital.RunAsync("serve", "--urls", "http://127.0.0.1:0", "--data", data.Folder, "--require-keys");
        Assert.Contains("orbital keys create", refused.Expect(2).Errors);
        await using (var server = await Server.StartAsync(["--data", data.Folder]))
        {
            await server.CallAsync(HttpStatusCode.OK, "PUT /v1/fleets/ring", """{"walker": "D:800:80:2/1/0"}""");
            using var feed = await server.OpenFeedAsync("/v1/fleets/ring");

            var key = (await Orbital.RunAsync("keys", "create", "--scope", "read", "--data", data.Folder)).Expect(0).Output.Trim();

            await server.CallAsync(HttpStatusCode.OK, "GET /v1/fleets/ring", null, $"X-API-Key: {key}");
            await feed.ReadFeedAsync();
            await server.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/fleets/ring");
            (await Orbital.RunAsync("keys", "revoke", key, "--data", data.Folder)).Expect(0);
            await Eventually.Async(async () => !(await server.SendAsync("GET /v1", null, $"X-API-Key: {key}")).IsSuccessStatusCode);
            await server.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/fleets/ring");
        }

        await using var restarted = await Server.StartAsync(["--data", data.Folder]);
        await restarted.CallAsync(HttpStatusCode.Unauthorized, "GET /v1/fleets/ring");
    }

    [Theory]
    [InlineData("/v1/presets", 200)]
    [InlineData("/v1/undeclared", 403)]
    public async Task No_key_opens_a_route_that_declares_no_scope(string path, int status)
    {
        var store = new KeyStore(new MemoryDocumentStore());
        var (key, text) = ApiKey.Mint(Tenant.Default, KeyScope.Operate, satelliteId: null, name: null, DateTimeOffset.UtcNow);
        await store.AddAsync(key, Cancellation);
        using var ring = new KeyRing(store, NullLogger<KeyRing>.Instance);
        await ring.StartAsync(Cancellation);
        var http = new DefaultHttpContext { RequestServices = new ServiceCollection().AddLogging().BuildServiceProvider() };
        (http.Request.Method, http.Request.Headers["X-API-Key"]) = ("GET", text);
        http.SetEndpoint(new RouteEndpoint(_ => Task.CompletedTask, RoutePatternFactory.Parse(path), 0, null, null));

        await new AccessMiddleware(_ => Task.CompletedTask, ring, new(RequiresKeys: false, new())).InvokeAsync(http);

        Assert.Equal(status, http.Response.StatusCode);
    }
}

using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace OrbitalGrains.EndToEnd.Tests.Harness;

internal static class Answers
{
    public static string Text(this JsonNode? node) => node?.ToString() ?? "";

    public static List<string> Each(this JsonNode? list, string field) => [.. list!.AsArray().Select(item => item![field].Text())];

    /// <summary>Reads a feed to its end, as a browser would.</summary>
    public static async Task<JsonArray> ReadFeedAsync(this HttpResponseMessage feed)
    {
        Assert.Equal("text/event-stream", feed.Content.Headers.ContentType?.MediaType);
        using var patience = new CancellationTokenSource(Eventually.Patience);
        var events = new JsonArray();
        await foreach (var item in SseParser.Create(await feed.Content.ReadAsStreamAsync()).EnumerateAsync(patience.Token))
        {
            events.Add(JsonNode.Parse(item.Data));
            Assert.Equal(events[^1]!["seq"].Text(), item.EventId);
        }

        return events;
    }
}

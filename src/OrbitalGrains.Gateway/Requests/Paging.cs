using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Requests;

/// <summary>The <c>offset</c> and <c>limit</c> of a query. A limit above the most is cut down to it.</summary>
internal sealed record Paging(long Offset, int Limit)
{
    private const int DefaultLimit = 100;
    private const int MaxLimit = 500;

    public static ValueTask<Paging> BindAsync(HttpContext http)
    {
        var findings = new Findings();
        var offset = WholeNumber("offset", http.Request.Query["offset"], least: 0, findings) ?? 0;
        var limit = WholeNumber("limit", http.Request.Query["limit"], least: 1, findings) ?? DefaultLimit;
        findings.ThrowIfFaulty();
        return ValueTask.FromResult(new Paging(offset, (int)Math.Min(limit, MaxLimit)));
    }

    /// <summary>Where a feed begins: after its <c>Last-Event-ID</c>, or else after the offset.</summary>
    /// <exception cref="RequestException">The header is no event's number.</exception>
    public long FeedStart(HttpRequest request)
    {
        var findings = new Findings();
        var lastSeen = WholeNumber("Last-Event-ID", request.Headers["Last-Event-ID"], least: 0, findings);
        findings.ThrowIfFaulty();
        return lastSeen ?? Offset;
    }

    private static long? WholeNumber(string name, StringValues given, long least, Findings findings)
    {
        if (StringValues.IsNullOrEmpty(given))
        {
            return null;
        }

        if (int.TryParse(given.ToString(), CultureInfo.InvariantCulture, out var number) && number >= least)
        {
            return number;
        }

        findings.Fault(name, $"{name} is {Wording.Quote(given.ToString())}; it must be a whole number from {least} to {int.MaxValue}.");
        return null;
    }
}

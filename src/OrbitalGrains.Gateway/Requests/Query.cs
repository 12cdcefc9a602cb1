using System.Globalization;
using Microsoft.AspNetCore.Http;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Gateway.Requests;

/// <summary>Reads a query's values, with errors that name them.</summary>
internal static class Query
{
    public static string Text(HttpRequest request, string name) =>
        request.Query[name] is [{ Length: > 0 } text] ? text : throw Fault($"{name} must be given once in the query.");

    public static int? Count(HttpRequest request, string name) => request.Query.ContainsKey(name) ? RequiredCount(request, name) : null;

    public static int RequiredCount(HttpRequest request, string name) =>
        Text(request, name) is var text && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count
            : throw Fault($"{name} is {Wording.Quote(text)}; it must be a whole number, 0 or more.");

    private static RequestException Fault(string message) => new(RequestException.ValidationError, message);
}

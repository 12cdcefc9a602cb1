using System.Collections.Frozen;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;
using OrbitalGrains.Gateway.Problems;

namespace OrbitalGrains.Gateway.Pages;

/// <summary>The web console's files, which the build embeds. They need no key: all that the console shows comes through the API.</summary>
internal static class ConsolePages
{
    private const string Folder = "console/";

    // Nothing inline, nothing from another host, and no text that becomes markup.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    private const string NotBuilt = "OrbitalGrains is running, but was built without Node.js, and so has no web console. "
        + "Install Node.js 20 or later and build it again. The API works all the same: see /reference.\n";

    private static readonly Lazy<FrozenDictionary<string, EmbeddedFile>> Files = new(() =>
        typeof(ConsolePages).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
            .ToFrozenDictionary(resource => resource[Folder.Length..], Load));

    /// <summary>Whether the build had Node.js.</summary>
    public static bool AreBuilt => Files.Value.Count > 0;

    public static void MapConsolePages(this IEndpointRouteBuilder app)
    {
        var pages = app.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        pages.MapGet("/", GetPage).WithSummary("The web console.");
        pages.MapGet("/console/{name}", GetFile).WithSummary("A file of the web console.");
    }

    private static Results<FileContentHttpResult, ContentHttpResult> GetPage(HttpResponse response) =>
        AreBuilt ? Serve(Files.Value["index.html"], response) : TypedResults.Text(NotBuilt);

    private static Results<FileContentHttpResult, ProblemHttpResult> GetFile(string name, HttpResponse response) =>
        Files.Value.GetValueOrDefault(name) is { } file ? Serve(file, response) : Problem.NoSuch("file of the console", name);

    private static FileContentHttpResult Serve(EmbeddedFile file, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;

        // A browser asks each time whether its copy is current, so an upgrade never leaves it with half of each version.
        response.Headers.CacheControl = "no-cache";
        return TypedResults.Bytes(file.Content, file.MediaType, entityTag: file.Tag);
    }

    private static EmbeddedFile Load(string resource)
    {
        using var stream = typeof(ConsolePages).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        var mediaType = new FileExtensionContentTypeProvider().Mappings[Path.GetExtension(resource)];
        mediaType += mediaType.StartsWith("text/", StringComparison.Ordinal) ? "; charset=utf-8" : "";
        return new(content, mediaType, new($"\"{Convert.ToHexStringLower(SHA256.HashData(content))}\""));
    }

    private sealed record EmbeddedFile(byte[] Content, string MediaType, EntityTagHeaderValue Tag);
}

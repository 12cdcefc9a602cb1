using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using OrbitalGrains.Gateway.Access;
using OrbitalGrains.Grains;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Planning;

namespace OrbitalGrains.Gateway.Reference;

/// <summary>The OpenAPI document. Routes and answers come from the handlers, and scopes from <see cref="RouteRules"/>.</summary>
/// <remarks>Bodies and queries are read by hand, so operations.json, components.json and the request's schema describe them.</remarks>
internal sealed class ApiDocument([FromKeyedServices(ApiDocument.Name)] IOpenApiDocumentProvider generator)
{
    public const string Name = "v1";

    private readonly Lazy<Task<string>> _json = new(async () =>
        Complete(JsonNode.Parse(await (await generator.GetOpenApiDocumentAsync()).SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1))!));

    public Task<string> JsonAsync() => _json.Value;

    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer(async (document, context, cancellation) =>
    {
        document.Info = new()
        {
            Title = "OrbitalGrains",
            Version = Product.Version,
            Description = "Plans compute jobs across a satellite constellation, and runs them through failures. "
                + "A service on loopback that has never had a key asks for none.",
        };

        // Plans are served as stored, so no handler names their type.
        document.AddComponent("PlanDocument", await context.GetOrCreateSchemaAsync(typeof(RehearsedPlan), null, cancellation));
    });

    private static string Complete(JsonNode document)
    {
        var described = Resource("operations.json");
        Merge(document["components"]!.AsObject(), Resource("components.json"));
        RequestSchema.AddTo(document["components"]!["schemas"]!.AsObject());
        document["servers"] = new JsonArray(new JsonObject { ["url"] = "/" });
        foreach (var (path, methods) in document["paths"]!.AsObject())
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                var route = $"{method.ToUpperInvariant()} {path}";
                Merge(operation!.AsObject(), described[route]?.AsObject() ?? []);
                AddAccessAndErrors(operation.AsObject(), RouteRules.Of(route));
                operation["tags"] = new JsonArray(GroupName(operation["tags"]![0]!));
            }
        }

        var groups = document["tags"]!.AsArray().Select(tag => GroupName(tag!["name"]!)).Distinct();
        document["tags"] = new JsonArray([.. groups.Select(name => new JsonObject { ["name"] = name })]);
        return document.ToJsonString();
    }

    /// <summary>A route with no tag of its own gets the name of its class, such as <c>ServiceApi</c>.</summary>
    private static string GroupName(JsonNode tag) => (string)tag! is [.. var subject, 'A', 'p', 'i'] ? subject : (string)tag!;

    private static void AddAccessAndErrors(JsonObject operation, RouteRule? rule)
    {
        operation.Remove("errors", out var stated);
        var errors = new SortedSet<int>(stated?.AsArray().GetValues<int>() ?? []) { 503 };
        if (rule?.Scope is { } scope)
        {
            var word = Json.Word(scope);
            operation["description"] = $"Needs a key with the scope {word}{(word == "operate" ? "" : " or operate")}.";
            operation["security"] =
                new JsonArray(new JsonObject { ["apiKey"] = new JsonArray(word) }, new JsonObject { ["bearer"] = new JsonArray(word) });
            errors.UnionWith([401, 403, 429]);
        }

        var places = operation["parameters"]?.AsArray().Select(parameter => (string?)parameter!["in"]).ToList() ?? [];
        errors.UnionWith(operation.ContainsKey("requestBody") ? [400, 413] : places.Exists(place => place != "path") ? [400] : []);
        errors.UnionWith(places.Contains("path") ? [404] : []);
        foreach (var status in errors)
        {
            operation["responses"]![$"{status}"] = new JsonObject { ["$ref"] = $"#/components/responses/{status}" };
        }
    }

    /// <summary>Objects are merged and lists joined. Any other value is replaced.</summary>
    private static void Merge(JsonObject target, JsonObject more)
    {
        foreach (var (name, value) in more)
        {
            switch (target[name], value)
            {
                case (JsonObject known, JsonObject added):
                    Merge(known, added);
                    break;
                case (JsonArray known, JsonArray added):
                    added.ToList().ForEach(item => known.Add(item?.DeepClone()));
                    break;
                default:
                    target[name] = value?.DeepClone();
                    break;
            }
        }
    }

    private static JsonObject Resource(string name)
    {
        using var stream = typeof(ApiDocument).Assembly.GetManifestResourceStream(typeof(ApiDocument), name)!;
        return JsonNode.Parse(stream)!.AsObject();
    }
}

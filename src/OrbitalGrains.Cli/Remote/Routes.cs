using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Remote;

/// <summary>Routes that hold an id that a user gave.</summary>
internal static class Routes
{
    public const string Deployments = "/api/deployments";

    public static string Deployment(string id) => $"{Deployments}/{Segment("deployment", id)}";

    public static string Plan(string id) => $"/v1/plan/{Segment("plan", id)}";

    // No escape keeps an empty segment, or one of dots, from naming another route.
    private static string Segment(string kind, string id) => id.Trim('.').Length > 0
        ? Uri.EscapeDataString(id)
        : throw CommandException.BadInput($"{Wording.Quote(id)} is not the id of a {kind}.");
}

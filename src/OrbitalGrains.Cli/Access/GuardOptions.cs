using System.CommandLine;
using System.Globalization;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Gateway;
using OrbitalGrains.Gateway.Limits;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Access;

/// <summary>The options of <c>orbital serve</c> that say who may use it, and for how much.</summary>
internal static class GuardOptions
{
    private const string LimitsVariable = "ORBITAL_LIMITS";

    private static readonly string LimitNames = string.Join(", ", ServiceLimits.All.Select(limit => limit.Name));

    public static Option<bool> RequireKeys { get; } = new("--require-keys")
    {
        Description = "Refuse to start without keys, as beyond loopback. For a service behind a proxy on the same machine.",
    };

    public static Option<string[]> Limits { get; } = new("--limit")
    {
        Description = $"Sets one of {LimitNames}. May be repeated. Also read from {LimitsVariable}, joined by commas.",
        HelpName = "name=number",
    };

    public static GatewayOptions Read(ParseResult parsed, IEnumerable<string> urls)
    {
        var settings = parsed.GetValue(Limits)!.Prepend(Environment.GetEnvironmentVariable(LimitsVariable) ?? "")
            .SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        return new(parsed.GetValue(RequireKeys) || !urls.All(ListenUrls.IsLoopback), settings.Aggregate(new ServiceLimits(), With));
    }

    /// <summary>Comes before anything listens. Revoked keys count, so that a service that has been locked can still restart.</summary>
    /// <param name="account">Null for memory.</param>
    public static async Task RefuseIfUnguardedAsync(GatewayOptions options, StorageAccount? account, CancellationToken cancellation)
    {
        if (options.RequiresKeys
            && (account is null || await (await KeyStorage.OnAsync(account, cancellation)).ListAsync(cancellation) is []))
        {
            throw CommandException.BadInput(
                $"The service has no keys, so it does not listen beyond loopback, or start with {RequireKeys.Name}. " + (account is null
                    ? "Storage in memory holds none: use --data or --storage."
                    : "Make one with 'orbital keys create --scope operate' and the same --data or --storage."));
        }
    }

    private static ServiceLimits With(ServiceLimits limits, string setting)
    {
        var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
        var limit =
            ServiceLimits.All.FirstOrDefault(known => known.Name.Equals(parts[0].Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
            ?? throw CommandException.BadInput($"{Limits.Name}: {Wording.Quote(parts[0])} is not one of {LimitNames}.");
        return int.TryParse(parts[^1], CultureInfo.InvariantCulture, out var value) && value >= limit.Least && value <= limit.Most
            ? limit.With(limits, value)
            : throw CommandException.BadInput(
                $"{Limits.Name}: {Wording.Quote(setting)} must be {limit.Name}=N, with a whole number from {limit.Least} to {limit.Most}.");
    }
}

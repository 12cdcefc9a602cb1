using System.CommandLine;
using System.Text.RegularExpressions;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Cli.Usage;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Storage;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Access;

/// <summary>Keys are made on the storage itself. No route makes one, so no key can beget another.</summary>
internal static partial class KeysCommand
{
    private static readonly Option<string> TenantId = new("--tenant")
    {
        Description = "Whose plans, runs and fleets it opens. What was made without a key belongs to the default.",
        HelpName = "name",
        DefaultValueFactory = _ => Tenant.Default.Id,
    };

    private static readonly Option<KeyScope> Scope = new("--scope") { Description = "What it may do.", Required = true };
    private static readonly Option<string> Satellite =
        new("--satellite") { Description = "For the scope agent: the satellite's id, or 'ground'.", HelpName = "id" };
    private static readonly Option<string> Name = new("--name") { Description = "A note of what it is for.", HelpName = "text" };
    private static readonly Argument<string> Id = new("id") { Description = "The key's id, or the key itself." };

    public static Command Create() => new("keys", "Makes, lists and revokes API keys, whether or not the service is running.")
    {
        OnStorage(new("create", "Makes a key, and prints it this once.") { TenantId, Scope, Satellite, Name }).Doing(CreateAsync)
            .WithExamples("keys create --scope operate --name laptop", "keys create --scope agent --satellite alpha --data ./data"),
        OnStorage(new("list", "Lists the keys, without their secrets.")).Doing(ListAsync).WithExamples("keys list"),
        OnStorage(new("revoke", "Revokes a key. It stops working within seconds.") { Id }).Doing(RevokeAsync)
            .WithExamples("keys revoke $key_id"),
    };

    private static Command OnStorage(Command command)
    {
        Array.ForEach<Option>([StorageOptions.Data, StorageOptions.Storage, Commands.Json], command.Add);
        return command;
    }

    private static async Task<ExitCode> CreateAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (tenant, scope, satellite) = (parsed.GetRequiredValue(TenantId), parsed.GetValue(Scope), parsed.GetValue(Satellite)?.Trim());
        if (!TenantName().IsMatch(tenant))
        {
            throw CommandException.BadInput(
                $"--tenant is {Wording.Quote(tenant)}; it must be 1 to 63 lower-case letters, digits, '-', '_' or '.', such as acme.");
        }

        if (!Enum.IsDefined(scope) || (scope == KeyScope.Agent ? string.IsNullOrEmpty(satellite) : satellite is not null))
        {
            throw CommandException.BadInput("Give --scope read, --scope operate, or --scope agent with --satellite ID.");
        }

        var (key, text) =
            ApiKey.Mint(
                new(tenant), scope, satellite is null ? null : Roster.PlainId(satellite), parsed.GetValue(Name), DateTimeOffset.UtcNow);
        await using (var storage = await KeyStorage.OpenAsync(parsed, mustExist: false, cancellation))
        {
            await storage.Keys.AddAsync(key, cancellation);
        }

        return parsed.Print(new { key.Id, Key = text, Tenant = tenant, key.Scope, key.SatelliteId, key.Name, key.CreatedAt }, _ =>
        {
            // The key alone, so that a script can capture it.
            Screen.Out.Line(text);
            Screen.Error.Line($"Made key {key.Id} for tenant {tenant}, with the scope {ScopeOf(key)}. It is not shown again.");
        });
    }

    private static async Task<ExitCode> ListAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var storage = await KeyStorage.OpenAsync(parsed, mustExist: true, cancellation);
        var keys = new List<(ApiKey Key, bool IsRevoked)>();
        foreach (var (id, isRevoked) in await storage.Keys.ListAsync(cancellation))
        {
            if (await storage.Keys.FindAsync(id, cancellation) is { } key)
            {
                keys.Add((key, isRevoked));
            }
        }

        keys = [.. keys.OrderBy(entry => entry.Key.CreatedAt)];
        return parsed.Print(new { Keys = keys.Select(entry => View(entry.Key, entry.IsRevoked)) }, _ => Tell(keys));
    }

    private static void Tell(List<(ApiKey Key, bool IsRevoked)> keys)
    {
        foreach (var (key, isRevoked) in keys)
        {
            Screen.Out.Line(
                $"{key.Id}  {Wording.Time(key.CreatedAt)}  ",
                isRevoked ? new Words("revoked", Tone.Bad) : new Words("active ", Tone.Good),
                $"  {key.Tenant.Id}  {ScopeOf(key)}  {key.Name}".TrimEnd());
        }

        if (keys.Count == 0)
        {
            Screen.Out.Line("There are no keys.");
        }
    }

    private static async Task<ExitCode> RevokeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var given = parsed.GetRequiredValue(Id).Trim();
        await using var storage = await KeyStorage.OpenAsync(parsed, mustExist: true, cancellation);

        // What was given is not repeated: it may be most of a key.
        var key = await storage.Keys.FindAsync(ApiKey.IdIn(given) ?? given, cancellation)
            ?? throw CommandException.BadInput("There is no such key on this storage. 'orbital keys list' shows the ids.");
        await storage.Keys.RevokeAsync(key, DateTimeOffset.UtcNow, cancellation);
        return parsed.Print(View(key, isRevoked: true), _ => Screen.Out.Line($"Key {key.Id} of tenant {key.Tenant.Id} is revoked."));
    }

    private static object View(ApiKey key, bool isRevoked) =>
        new { key.Id, Tenant = key.Tenant.Id, key.Scope, key.SatelliteId, key.Name, key.CreatedAt, Revoked = isRevoked };

    private static string ScopeOf(ApiKey key) => Json.Word(key.Scope) + (key.SatelliteId is null ? "" : $" for {key.SatelliteId}");

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9._-]{0,62}\z")]
    private static partial Regex TenantName();
}

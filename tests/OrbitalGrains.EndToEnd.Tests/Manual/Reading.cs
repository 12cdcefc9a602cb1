using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;
using OrbitalGrains.Execution.Fleets.Requests;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.EndToEnd.Tests.Manual;

/// <summary>Does what one page shows, from top to bottom, in one shell and in a folder that has the examples.</summary>
/// <param name="shared">The service of a page that starts none of its own.</param>
internal sealed partial class Reading(Page page, Uri shared) : IDisposable
{
    private const string DefaultPort = "5080";

    private readonly Scratch _folder = new();
    private readonly Scratch _record = new();
    private readonly StandInServer _outsideWorld = new();
    private readonly Dictionary<string, int> _ports = new()
    {
        [DefaultPort] = page.Listings.Any(CommandLines.Serves) ? Ports.FindFree() : shared.Port,
    };

    private IEnumerable<Listing> Listings => page.Listings.Where(listing => listing.IsRun);

    /// <returns>All that went wrong.</returns>
    public async Task<List<string>> FaultsAsync()
    {
        if (Listings.Select(Obstacle).OfType<string>().ToList() is { Count: > 0 } obstacles)
        {
            return obstacles;
        }

        return await RunAsync() is { } failure ? [failure] :
        [
            .. Listings.Where(listing => listing.Language == "text").SelectMany(Unseen),
            .. Listings.Where(listing => listing.Language == "toml").Select(TomlFault).OfType<string>(),
            .. UnknownField().Matches(Recorded("answers")).Select(warning => $"{page.Name} sends a request with {warning}"),
            .. _outsideWorld.Asked.Select(address => $"{page.Name} reaches beyond loopback, for {address}"),
        ];
    }

    public void Dispose()
    {
        _outsideWorld.Dispose();
        _record.Dispose();
        _folder.Dispose();
    }

    private static JsonElement? JsonOf(Listing listing)
    {
        try
        {
            return JsonElement.Parse(listing.Text, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string? Refusal(Func<IReadOnlyList<Warning>> read)
    {
        try
        {
            return read().FirstOrDefault(warning => warning.Code == "unknown_field")?.Message;
        }
        catch (RequestException error)
        {
            return error.Message;
        }
    }

    private string At(Listing listing, string fault) => $"{page.Name}:{listing.Line}: {fault}";

    private string Recorded(string name) => File.Exists(_record.PathOf(name)) ? File.ReadAllText(_record.PathOf(name)) : "";

    private string? Obstacle(Listing listing) => listing switch
    {
        { Language: not ("sh" or "json" or "toml" or "text" or "mermaid") } => At(listing, "its language is none that can be checked"),
        { Language: "json" } when JsonOf(listing) is null => At(listing, "it is not JSON"),
        { Language: "sh" } when BeyondLoopback().Match(listing.Text) is { Success: true } reach => At(listing, $"{reach} leaves loopback"),
        _ => null,
    };

    /// <returns>Why the shell did not get to the end, or null.</returns>
    private async Task<string?> RunAsync()
    {
        var script = string.Concat(Listings.Select(ScriptOf));
        if (script == "")
        {
            return null;
        }

        _outsideWorld.Answer(403, "");
        _record.Write("page.sh", script);
        var outcome = await Orbital.InShellAsync(
            """exec bash "$ROOT/tests/OrbitalGrains.EndToEnd.Tests/Manual/reader.sh" </dev/null""", Variables());
        var last = Listings.LastOrDefault(listing => File.Exists(_record.PathOf($"{listing.Line}.out"))) ?? Listings.First();
        return outcome.ExitCode == 0 && Recorded("faults") == "" ? null : At(
            last, $"exit code {outcome.ExitCode}\n{Recorded($"{last.Line}.out")}{Recorded("faults")}{outcome.Errors}");
    }

    private string ScriptOf(Listing listing)
    {
        var isRequest = listing.Language == "json" && JsonOf(listing) is { ValueKind: JsonValueKind.Object } json
            && (json.TryGetProperty("custom_job", out _) || json.TryGetProperty("preset_id", out _));
        var service = page.Listings.TakeWhile(earlier => earlier != listing).Any(CommandLines.Serves) ? "$ORBITAL_SERVER/" : $"{shared}";
        var (text, saved) = (WithOwnPorts(listing.Text), $"\"$RECORD/{listing.Line}.in\"");
        _record.Write($"{listing.Line}.in", $"{text}\n");
        string[] commands =
        [
            listing.IsCommands ? text : "",
            listing.FileName is { } name ? $"install -m 700 {saved} {name}" : "",
            isRequest ? $"curl -H \"X-API-Key: ${{ORBITAL_KEY:-}}\" --data-binary @{saved} {service}v1/plan" : "",
        ];

        // The shell does not stop by itself where the first part of "a && b" fails.
        return commands.All(command => command == "")
            ? ""
            : $"{{\n{string.Join('\n', commands)}\n}} >>\"$RECORD/{listing.Line}.out\" 2>&1\n((!$?))\n";
    }

    /// <summary>A port that the manual names may be someone else's on this machine.</summary>
    private string WithOwnPorts(string text) => Port().Replace(
        text, port => $"{(_ports.TryGetValue(port.Value, out var own) ? own : _ports[port.Value] = Ports.FindFree())}");

    private Dictionary<string, string> Variables()
    {
        var variables = new Dictionary<string, string>
        {
            ["ROOT"] = Repository.Root,
            ["FOLDER"] = _folder.Folder,
            ["RECORD"] = _record.Folder,
            ["TMPDIR"] = _record.Folder,
            ["XDG_DATA_HOME"] = _folder.Folder,
            ["ORBITAL_SERVER"] = $"http://127.0.0.1:{_ports[DefaultPort]}",
        };

        // Whatever is not on loopback is sent to a proxy that refuses it.
        foreach (var scheme in new[] { "http", "https", "all", "no" })
        {
            variables[$"{scheme}_proxy"] = variables[$"{scheme.ToUpperInvariant()}_PROXY"] =
                scheme == "no" ? "127.0.0.1,localhost" : _outsideWorld.Url.AbsoluteUri;
        }

        return variables;
    }

    /// <summary>Shown output may leave lines out, and parts of a line at an ellipsis. It keeps their order.</summary>
    private IEnumerable<string> Unseen(Listing shown)
    {
        var command = page.Listings.LastOrDefault(listing => listing.Line < shown.Line && listing.IsCommands);
        var (output, from) = (Spaces().Replace(Recorded($"{command?.Line}.out"), " "), 0);
        var pieces = command is { IsRun: false } ? [] : WithOwnPorts(shown.Text).Split(['\n', '…'], StringSplitOptions.TrimEntries);
        foreach (var piece in pieces.Select(piece => Spaces().Replace(piece, " ")))
        {
            if (output.IndexOf(piece, from, StringComparison.Ordinal) is >= 0 and var found)
            {
                from = found + piece.Length;
            }
            else
            {
                yield return At(shown, $"the commands before it do not print '{piece}'");
            }
        }
    }

    private string? TomlFault(Listing listing)
    {
        var (file, now) = (Encoding.UTF8.GetBytes(listing.Text), DateTimeOffset.UtcNow);
        return Refusal(() => new ConfigReader(_folder.Folder).Read(file, "any").Warnings) is { } asAgent
            && Refusal(() => FleetRequest.Read(file, now).Resolve(_ => null, now).Warnings) is { } asFleet
            ? At(listing, $"it is neither an agent's settings ({asAgent}) nor a fleet ({asFleet})")
            : null;
    }

    [GeneratedRegex(@"(?<=(127\.0\.0\.1|localhost):)[1-9]\d*")]
    private static partial Regex Port();

    // Any address but a loopback one with a port, which the test replaces, and what would get round that and the proxy.
    [GeneratedRegex(@"\w+://(?!127\.0\.0\.1|localhost)[^\s/]+|(127\.0\.0\.1|localhost)(?!:\d)|--silo-(address|port)|--noproxy|\bdocker ")]
    private static partial Regex BeyondLoopback();

    [GeneratedRegex("""\{"code":"unknown_field".*?\}""")]
    private static partial Regex UnknownField();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}

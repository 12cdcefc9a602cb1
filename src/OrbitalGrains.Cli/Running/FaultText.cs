using System.Text.Json;
using System.Text.RegularExpressions;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Cli.Running;

/// <summary>A fault as the command line spells it.</summary>
internal static partial class FaultText
{
    public const string Forms = "TYPE[=VALUE]@SATELLITE:AT_S, TYPE[=VALUE]@STEP+AFTER_S or a JSON object";

    /// <summary>The fault as a request would hold it. Whoever has the plan checks its fields.</summary>
    public static JsonElement ToJson(string text)
    {
        if (text.TrimStart().StartsWith('{'))
        {
            return JsonBody.Parse(text).Value;
        }

        if (Shorthand().Match(text) is not { Success: true, Groups: var parts })
        {
            throw CommandException.BadInput(
                $"The fault {Wording.Quote(text)} must be {Forms}, such as battery=8@25544:600 or error@detect+30.");
        }

        var (who, when) = parts["joint"].Value == ":" ? ("satellite_id", "at_s") : ("step_id", "after_s");
        return JsonSerializer.SerializeToElement(new Dictionary<string, string?>
        {
            ["type"] = parts["type"].Value,
            ["value"] = parts["value"].Success ? parts["value"].Value : null,
            [who] = parts["who"].Value,
            [when] = parts["when"].Value,
        });
    }

    // The last joint counts, since an id may hold one too.
    [GeneratedRegex(@"^(?<type>[^=@]+)(=(?<value>[^@]*))?@(?<who>.+)(?<joint>[:+])(?<when>[^:+]+)$")]
    private static partial Regex Shorthand();
}

using System.Text.RegularExpressions;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Reads roles and conditions in both spellings: <c>_role</c> and <c>_autonomy.role</c>, and so on.</summary>
internal static partial class AutonomyReader
{
    private static readonly Transition[] Transitions = Enum.GetValues<Transition>();
    private static readonly Dictionary<Transition, string[]> KeysOf =
        Transitions.ToDictionary(t => t, t => new[] { KeyOf(t), $"_conditions.require_{Json.Word(t)}_after" });

    public static string KeyOf(Transition transition) => $"_require_{Json.Word(transition)}_after";

    /// <summary>The autonomy keys of one satellite. <see cref="PeerCheck"/> checks its peers against a fleet.</summary>
    public static Autonomy Read(FieldSet fields)
    {
        fields.Flatten("_autonomy");
        var (conditions, timeoutS) = ReadConditions(fields, Transitions);
        var role = fields["_role", "_autonomy.role"].Word<Role>();
        var plainRole = fields["role"].AsWord<Role>();
        if (role is { } stated && plainRole is not null && plainRole != role)
        {
            fields["role"].Refuse($"the same as _role, which is {Json.Word(stated)}. Keep one of the two");
        }

        return new Autonomy
        {
            Role = role ?? plainRole ?? Autonomy.Default.Role,
            Contact = fields["contact"].Word<Contact>() ?? Autonomy.Default.Contact,
            Conditions = conditions,
            ConditionTimeoutS = timeoutS,
        };
    }

    /// <param name="allowed">The transitions that the owner of these fields can wait in.</param>
    public static (List<Condition> Conditions, double TimeoutS) ReadConditions(FieldSet fields, params Transition[] allowed)
    {
        fields.Flatten("_conditions");
        var conditions = allowed
            .SelectMany(t => fields[KeysOf[t]].List(FleetReader.MaxSatellites).Select(peer => peer.Id()).OfType<string>()
                .Distinct(StringComparer.OrdinalIgnoreCase).Select(peer => new Condition(t, peer)))
            .ToList();

        foreach (var match in fields.Names.Select(name => ConditionKey().Match(name)).Where(m => m.Success))
        {
            var state = match.Groups["state"].Value;
            if (!allowed.Any(t => Json.Word(t).Equals(state, StringComparison.OrdinalIgnoreCase)))
            {
                fields[match.Value].Fault(
                    $"sets a condition on {state}; one can be set only on {string.Join(", ", allowed.Select(Json.Word))}.");
            }
        }

        var timeoutS = fields["_conditional_transition_timeout", "_conditions.transition_timeout"].Number(Bounds.DurationS);
        return (conditions, timeoutS ?? Autonomy.DefaultConditionTimeoutS);
    }

    [GeneratedRegex(
        @"^_(conditions\.)?require_(?<state>new|init|orbit|run|safe|error|"
        + "initializing|launching|landing|starting|stopping|reconfiguring|interrupting)_after$",
        RegexOptions.IgnoreCase)]
    private static partial Regex ConditionKey();
}

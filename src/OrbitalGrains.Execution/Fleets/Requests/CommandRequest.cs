using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Fleets.Requests;

/// <param name="Command">Null for a question, which changes nothing.</param>
/// <param name="Members">The places in the fleet of those that it is for.</param>
internal sealed record CommandRequest(string Word, FleetCommand? Command, IReadOnlyList<int> Members)
{
    public static IReadOnlyList<string> Words { get; } = [.. Enum.GetValues<LifecycleCommand>().Select(Json.Word), "get_role", "get_state"];

    /// <exception cref="RequestException">The body has faults.</exception>
    public static (CommandRequest Request, IReadOnlyList<Warning> Warnings) Read(
        ReadOnlySpan<byte> body, IReadOnlyList<MemberState> fleet) =>
        FieldSet.ReadValid(JsonBody.Parse(body), fields =>
        {
            var roster = new Roster(fleet.Select(member => (member.Status.Self.Id, member.Status.Self.Name)));
            var word = fields["command"].Required($"one of {string.Join(", ", Words)}").Choice(Words, known => known);
            var command = fields["command"].AsWord<LifecycleCommand>();
            var named = ReadMembers(fields["satellites", "satellite"], roster);
            var members = named ?? [.. Enumerable.Range(0, fleet.Count)];
            var config = ReadConfig(fields["config"], command, members, fleet, roster);
            var to = named?.ConvertAll(member => roster.Members[member].Id);
            return new CommandRequest(word ?? "", command is { } given ? new(given, to, config) : null, members);
        });

    private static List<int>? ReadMembers(Field list, Roster roster)
    {
        var entries = list.List(FleetReader.MaxSatellites);
        if (list.IsGiven && entries.Count == 0)
        {
            list.Refuse("a list of one or more names or ids, or left out to mean all");
        }

        return list.IsGiven ? [.. entries.Select(e => e.Id() is { } word ? roster.Single(word, e) : null).OfType<int>().Distinct()] : null;
    }

    private static Autonomy? ReadConfig(
        Field field, LifecycleCommand? command, List<int> members, IReadOnlyList<MemberState> fleet, Roster roster)
    {
        if (!field.IsGiven)
        {
            return null;
        }

        if (command != LifecycleCommand.Initialize)
        {
            field.Refuse("left out, since only initialize takes up a new role or condition");
            return null;
        }

        var config = field.Object(fields =>
        {
            fields["contact"].Ignore("only the fleet's file sets it");
            return AutonomyReader.Read(fields);
        });
        var changed = members.ToHashSet();
        PeerCheck.OfFleet(roster, [.. fleet.Select((member, index) => (field, changed.Contains(index) ? config : member.Config))]);
        return config with { Conditions = [.. config.Conditions.Select(c => c with { Peer = roster.Spelling(c.Peer) })] };
    }
}

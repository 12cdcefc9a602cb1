using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>Writes the entries of one commit to a fleet's log. It leaves the ledger as it is, until the commit has succeeded.</summary>
internal sealed class FleetDraft(FleetLedger ledger, DateTimeOffset now)
{
    private readonly List<FleetLogEntry> _entries = [];
    private readonly Dictionary<string, Bulletin> _latest = new(StringComparer.OrdinalIgnoreCase);
    private readonly DateTimeOffset _at = now > ledger.At ? now : ledger.At;
    private bool _degraded = ledger.Degraded;

    public IReadOnlyList<FleetLogEntry> Entries => _entries;

    private long Seq => ledger.Seq + _entries.Count;

    /// <summary>A bulletin that the log has already, or that is a stranger's, adds nothing.</summary>
    public void Add(Bulletin bulletin)
    {
        var self = bulletin.Status.Self;
        if (LatestOf(self.Id) is not { } before || bulletin.Number <= before.Number)
        {
            return;
        }

        _latest[self.Id] = bulletin;
        var events = EventsOf(before.Status, bulletin).DefaultIfEmpty(
            (EventTypes.SatelliteUpdated, new { self.Name, IntervalMs = 1000 * bulletin.Status.IntervalS }));
        foreach (var (index, (type, payload)) in events.Index())
        {
            Log(type, payload, self.Id, index == 0 ? new(bulletin) : null);
        }

        if (!_degraded && Degrades(self))
        {
            _degraded = true;
            Log(EventTypes.FleetDegraded, new { Reason = self.Trouble!.Value.Reason(), Role = self.Role.Word() }, self.Id);
        }
    }

    /// <returns>The command's seq.</returns>
    public long Add(FleetCommand command)
    {
        // The mark is for one run of the fleet, and a start with no trouble left begins the next.
        if (_degraded && command.Command == LifecycleCommand.Start
            && !ledger.Roster.Members.Any(member => Degrades(LatestOf(member.Id)!.Status.Self)))
        {
            _degraded = false;
            Log(EventTypes.FleetRestored, new { });
        }

        Log(EventTypes.FleetCommanded, new { command.Command, Satellites = command.To }, posting: new(Command: command));
        return Seq;
    }

    /// <summary>
    /// The records of the fleet with other members. Those that stay keep their state, and those that wait for one that goes hear of it.
    /// </summary>
    public FleetSnapshot Redefine(FleetDefinition definition)
    {
        var staying = definition.Members.Select(member => member.Satellite.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<Letter> farewells = [];
        foreach (var last in ledger.Members.Select(member => member.Latest).Where(last => !staying.Contains(last.Status.Self.Id)))
        {
            var gone = last.Status.Self with { Presence = Presence.Absent, Version = last.Status.Self.Version + 1 };
            Log(EventTypes.SatelliteRemoved, new { gone.Name }, gone.Id, new(last with { Status = last.Status with { Self = gone } }));
            farewells.Add(new(Seq, _at.UnixS()) { News = gone });
        }

        var isDeleted = definition.Members.Count == 0;
        Log(isDeleted ? EventTypes.FleetDeleted : EventTypes.FleetDefined, new { Satellites = definition.Members.Count });
        var members = definition.Members.Select(member => member.Satellite).Select(satellite =>
        {
            if (ledger.Find(satellite.Id) is not { } record)
            {
                return MemberRecord.Of(satellite).Configured(satellite.Autonomy);
            }

            var profile = MemberProfile.Of(satellite, definition.Stations);
            var isChanged =
                profile.Name != record.Name || profile.Passes is not null || satellite.Autonomy.Contact != record.Config.Contact;
            var mail = record.Mail.Concat(farewells.Where(letter => record.Named.Any(letter.News!.AnswersTo)));
            mail = isChanged ? mail.Append(new(Seq, _at.UnixS()) { Profile = profile }) : mail;
            return record.Configured(satellite.Autonomy) with { Name = satellite.Name, Mail = [.. mail] };
        });
        return new(Seq, ledger.CreatedAt, _at, _degraded && !isDeleted, [.. members]);
    }

    private static bool Degrades(Announcement news) => news.Trouble is not null && news.Role.Degrades();

    private static IEnumerable<(string Type, object Payload)> EventsOf(MemberStatus before, Bulletin bulletin)
    {
        var (after, self) = (bulletin.Status, bulletin.Status.Self);
        if (self.Presence == Presence.Present
            && (before.Self.Presence is Presence.Absent or Presence.Departed || after.Agent != before.Agent))
        {
            yield return (EventTypes.SatelliteRegistered,
                new { self.Name, AgentId = after.Agent?.Id, AgentVersion = after.Agent?.Version });
        }
        else if (self.Presence == Presence.Present && before.Self.Presence == Presence.Silent)
        {
            yield return (EventTypes.SatelliteReturned, new { self.Name, State = self.Phase.Word() });
        }

        foreach (var told in LifecycleEvents.Of(new(before.Self, self, bulletin.Reason)))
        {
            yield return told;
        }

        if (after.Ailment != before.Ailment)
        {
            yield return (
                after.Ailment is null ? EventTypes.SatelliteRecovered : EventTypes.SatelliteWarning,
                new { self.Name, Reason = after.Ailment, bulletin.Reading.BatteryPercent, bulletin.Reading.TemperatureC });
        }
    }

    private Bulletin? LatestOf(string id) => _latest.GetValueOrDefault(id) ?? ledger.Find(id)?.Latest;

    private void Log(string type, object payload, string? satelliteId = null, Posting? posting = null)
    {
        var ageS = Math.Round((_at - ledger.CreatedAt).TotalSeconds, 6);
        _entries.Add(new(new(Seq + 1, type, _at.UtcDateTime, ageS, null, null, satelliteId, Payloads.Of(payload)), posting));
    }
}

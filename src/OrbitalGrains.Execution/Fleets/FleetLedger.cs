using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Execution.Fleets;

/// <summary>A fleet's records as its log leaves them, with each entry sorted into the mail of the members that it concerns.</summary>
internal sealed class FleetLedger
{
    private readonly MemberRecord[] _members;
    private readonly HashSet<int>?[] _listeners;
    private readonly long[] _handedSeq;
    private readonly Dictionary<string, int> _indexById;

    public FleetLedger(FleetSnapshot snapshot)
    {
        (Seq, CreatedAt, At, Degraded, _members) =
            (snapshot.Seq, snapshot.CreatedAt, snapshot.At, snapshot.Degraded, [.. snapshot.Members]);
        Roster = new(_members.Select(member => (member.Latest.Status.Self.Id, member.Name)));
        _indexById = Roster.Members.Index().ToDictionary(m => m.Item.Id, m => m.Index, StringComparer.OrdinalIgnoreCase);
        _listeners = new HashSet<int>?[_members.Length];
        _handedSeq = new long[_members.Length];
        PresentCount = _members.Sum(member => Presents(member.Latest));
        for (var member = 0; member < _members.Length; member++)
        {
            Listen(member);
        }
    }

    public long Seq { get; private set; }

    public DateTimeOffset CreatedAt { get; }

    /// <summary>The time of the last entry.</summary>
    public DateTimeOffset At { get; private set; }

    public bool Degraded { get; private set; }

    public int PresentCount { get; private set; }

    public Roster Roster { get; }

    public IReadOnlyList<MemberRecord> Members => _members;

    public MemberRecord? Find(string id) => _indexById.TryGetValue(id, out var index) ? _members[index] : null;

    public FleetSnapshot Snapshot() => new(Seq, CreatedAt, At, Degraded, [.. _members]);

    /// <summary>Drops the letters that a member has read, and hands it the rest.</summary>
    public IReadOnlyList<Letter> Collect(string id, long readSeq)
    {
        var index = _indexById[id];
        if (_members[index].Mail is [var first, ..] mail && first.Seq <= readSeq)
        {
            _members[index] = _members[index] with { Mail = [.. mail.Where(letter => letter.Seq > readSeq)] };
        }

        _handedSeq[index] = Seq;
        return _members[index].Mail;
    }

    /// <returns>The ids of the members that got a letter.</returns>
    public IEnumerable<string> Apply(FleetLogEntry entry)
    {
        (Seq, At) = (entry.Event.Seq, new(entry.Event.Timestamp, TimeSpan.Zero));
        Degraded = entry.Event.Type == EventTypes.FleetDegraded || (Degraded && entry.Event.Type != EventTypes.FleetRestored);
        var blank = new Letter(Seq, At.UnixS());
        var readers = entry.Posting switch
        {
            { Bulletin: { } bulletin } => Pass(bulletin, blank),
            { Command: { } command } => Pass(command, blank),
            _ => [],
        };
        return readers.Select(reader => Roster.Members[reader].Id);
    }

    private static int Presents(Bulletin bulletin) => bulletin.Status.Self.Presence == Presence.Present ? 1 : 0;

    private List<int> Pass(Bulletin bulletin, Letter blank)
    {
        var (sender, news) = (_indexById[bulletin.Status.Self.Id], bulletin.Status.Self);
        var before = _members[sender].Latest;
        _members[sender] = _members[sender] with { Latest = bulletin };
        PresentCount += Presents(bulletin) - Presents(before);
        if (news == before.Status.Self)
        {
            return [];
        }

        var letter = blank with { News = news, Interrupts = news.Interrupts() && news.Trouble != before.Status.Self.Trouble };
        var listeners = _listeners[sender] ?? [];
        var readers = letter.Interrupts
            ? Enumerable.Range(0, _members.Length).Where(m => m != sender && (listeners.Contains(m) || !HasInterruptWaiting(m))).ToList()
            : [.. listeners];
        readers.ForEach(reader => Post(reader, letter));
        return readers;
    }

    // A second interrupt straight after an unread one changes nothing, and a fleet that fails all at once would send N² of them.
    private bool HasInterruptWaiting(int member) =>
        _members[member].Mail is [.., { Interrupts: true } last] && last.Seq > _handedSeq[member] && !IsNamedBy(member, last.News!);

    private bool IsNamedBy(int member, Announcement news) => _members[member].Named.Any(news.AnswersTo);

    private List<int> Pass(FleetCommand command, Letter blank)
    {
        var addressed = (command.To?.Select(id => _indexById.GetValueOrDefault(id, -1)) ?? Enumerable.Range(0, _members.Length))
            .Where(member => member >= 0).ToHashSet();
        foreach (var member in addressed)
        {
            if (command.Config is { } config)
            {
                _members[member] = _members[member].Configured(config with { Contact = _members[member].Config.Contact });
                Listen(member);
            }

            var peers = PeersOf(member).Select(peer => new PeerAtOrder(_members[peer].Latest.Status.Self, addressed.Contains(peer)));
            Post(member, blank with { Order = new(command.Command, _members[member].Config, [.. peers]) });
        }

        return [.. addressed];
    }

    private void Post(int member, Letter letter) => _members[member] = _members[member] with { Mail = [.. _members[member].Mail, letter] };

    private IEnumerable<int> PeersOf(int member) => _members[member].Named.Select(Roster.IndexOf).OfType<int>().Distinct();

    private void Listen(int member)
    {
        foreach (var peer in PeersOf(member))
        {
            (_listeners[peer] ??= []).Add(member);
        }
    }
}

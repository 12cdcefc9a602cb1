using System.Text;
using OrbitalGrains.Execution.Agents;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Fleets.Requests;
using OrbitalGrains.Execution.Lifecycle;

namespace OrbitalGrains.Execution.Tests.Fleets;

/// <summary>A live fleet with no grains. Satellites take their turns in a seeded random order, and send some bulletins twice.</summary>
internal sealed class PaperFleet
{
    public static readonly DateTimeOffset Now = new(2026, 7, 24, 0, 0, 0, TimeSpan.Zero);

    private readonly Dictionary<string, (LiveSatellite Satellite, long ReadSeq)> _members = [];
    private readonly Random _random;

    public PaperFleet(string toml, int seed = 0, bool agentsAct = false)
    {
        _random = new(seed);
        Apply(toml);
        Array.ForEach([.. _members.Keys], id => Do(id, satellite => satellite.Register(new(id, null, null, agentsAct))));
    }

    public FleetLedger Ledger { get; private set; } = new(new(0, Now, Now, false, []));

    public List<string> Events { get; } = [];

    public string States => string.Join(' ', Ledger.Members.Select(member => member.Latest.Status.Self.Phase.Word()));

    public LiveSatellite this[string id] => _members[id].Satellite;

    public static FleetDefinition Read(string file) => FleetRequest.Read(Encoding.UTF8.GetBytes(file), Now).Resolve(_ => null, Now).Fleet;

    /// <param name="toml">One table for each satellite. Each gets an orbit.</param>
    public void Apply(string toml)
    {
        var definition = Read(toml.Replace("]\n", "]\norbit.altitude_km = 550\n", StringComparison.Ordinal));
        foreach (var satellite in definition.Members.Select(member => member.Satellite))
        {
            _members.TryAdd(
                satellite.Id, (LiveSatellite.Unheard(satellite.Id).Join(MemberProfile.Of(satellite, []), satellite.Autonomy), 0));
        }

        Ledger = new(new FleetDraft(Ledger, Now).Redefine(definition));
        Settle();
    }

    public PaperFleet Command(params LifecycleCommand[] commands)
    {
        Array.ForEach(commands, command => Command(new FleetCommand(command)));
        return this;
    }

    public PaperFleet InRun() => Command(LifecycleCommand.Initialize, LifecycleCommand.Launch, LifecycleCommand.Start);

    public void Command(FleetCommand command)
    {
        Commit(draft => draft.Add(command));
        Settle();
    }

    public void Beat(string id, Phase? state = null, Reading? reading = null) =>
        Do(id, satellite => satellite.Take(new(id, Reading.None, state, 30), reading ?? Reading.None));

    public void Do(string id, Func<LiveSatellite, LiveSatellite> decide, bool thenSettle = true)
    {
        var (satellite, readSeq) = _members[id];
        var mail = Ledger.Collect(id, readSeq);
        satellite = decide(mail.Aggregate(satellite, (state, letter) => state.Read(letter, Now.UnixS())));
        Commit(draft => satellite.Outbox.ToList().ForEach(draft.Add));
        _members[id] = (_random.Next(2) == 0 ? satellite : satellite with { Outbox = [] }, mail is [.., var last] ? last.Seq : readSeq);
        if (thenSettle)
        {
            Settle();
        }
    }

    private void Settle()
    {
        while (Ledger.Members.Where(member => member.Mail.Count > 0).ToList() is { Count: > 0 } behind)
        {
            Do(behind[_random.Next(behind.Count)].Latest.Status.Self.Id, satellite => satellite, thenSettle: false);
        }
    }

    private void Commit(Action<FleetDraft> add)
    {
        var draft = new FleetDraft(Ledger, Now);
        add(draft);
        foreach (var entry in draft.Entries)
        {
            Ledger.Apply(entry);
            Events.Add(entry.Event.Type);
        }
    }
}

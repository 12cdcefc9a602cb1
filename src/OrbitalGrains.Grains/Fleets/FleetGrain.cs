using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Storage;
using Orleans.Concurrency;

namespace OrbitalGrains.Grains.Fleets;

/// <summary>All that comes in during one write shares the next. Readers and members see only what has been committed.</summary>
[GrainType("fleet")]
[Reentrant]
internal sealed class FleetGrain(
    [PersistentState("fleet")] IPersistentState<FleetHead> stored, IDocumentStore documents, EventDoorbell doorbell, TimeProvider time)
    : Grain, IFleetGrain, IRemindable, IDisposable
{
    private const string ReminderName = "roll-call";
    private static readonly TimeSpan RollCallEvery = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RingCheckEvery = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim _writing = new(1);
    private readonly OwedRings _rings = new();
    private readonly HashSet<string> _called = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Pulse> _pulses = new(StringComparer.OrdinalIgnoreCase);
    private Tenant _tenant = null!;
    private FleetArchive _archive = null!;
    private FleetHead _head = null!;
    private FleetLedger? _ledger;
    private Batch _batch = new();
    private bool _ownsEpoch;
    private bool _hasFailed;

    private FleetLedger? Ledger => _ledger is { Members.Count: > 0 } ? _ledger : null;

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        (_tenant, var parts) = Keys.Parse(this.GetPrimaryKeyString());
        (_archive, _head) = (new(documents, _tenant, parts[0]), stored.State);
        _ledger = _head.Snapshots.Count > 0 ? await _archive.LoadAsync(_head) : null;

        // Any member may have a deadline, or news that a crash kept it from sending.
        foreach (var (id, _) in _ledger?.Roster.Members ?? [])
        {
            _rings.Ring(id, time.GetUtcNow());
        }

        this.RegisterGrainTimer(RingAsync, new GrainTimerCreationOptions(TimeSpan.Zero, RingCheckEvery) { Interleave = true });
    }

    public async Task DefineAsync(string id, DateTimeOffset now, FleetDefinition definition)
    {
        if (Ledger is null)
        {
            await this.RegisterOrUpdateReminder(ReminderName, RollCallEvery, RollCallEvery);
        }

        await WriteAsync(async () =>
        {
            var ledger = _ledger ?? new(new(0, now, now, Degraded: false, []));
            var draft = new FleetDraft(ledger, time.GetUtcNow());
            var snapshot = draft.Redefine(definition);
            await SaveAsync(await _archive.RedefineAsync(_head with { Id = id }, definition, snapshot, draft.Entries));
            _ledger = new(snapshot);
            foreach (var (gone, _) in ledger.Roster.Members.Where(member => _ledger.Find(member.Id) is null))
            {
                _rings.Settle(gone);
                _pulses.Remove(gone);
            }

            Array.ForEach(Behind(), member => _rings.Ring(member, time.GetUtcNow()));
            Announce(draft.Entries);
        });
    }

    public async Task<FleetDefinition?> DefinitionAsync()
    {
        // Between writes, since one may delete the definition that is being read.
        await _writing.WaitAsync();
        try
        {
            if (Ledger is not { } ledger)
            {
                return null;
            }

            var definition = await _archive.DefinitionAsync(_head);
            var members = definition.Members.Zip(
                ledger.Members, (member, record) => member with { Satellite = member.Satellite with { Autonomy = record.Config } });
            return definition with { Members = members.ToArray() };
        }
        finally
        {
            _writing.Release();
        }
    }

    public Task<FleetState?> StateAsync(bool withMembers) => Task.FromResult(Ledger is not { } ledger ? null : new FleetState(
        _head.Id, ledger.CreatedAt, ledger.Seq, ledger.Degraded, ledger.Members.Count, ledger.PresentCount,
        withMembers
            ? ledger.Members.Select(
                m => new MemberState(m.Latest.Status, m.Config, _pulses.GetValueOrDefault(m.Latest.Status.Self.Id))).ToArray()
            : null));

    public Task<bool> HasAsync(string satelliteId) => Task.FromResult(_ledger?.Find(satelliteId) is not null);

    public async Task<Delivery?> ExchangeAsync(Dispatch dispatch)
    {
        var id = dispatch.SatelliteId;
        if (dispatch.Bulletins is [.., var newest] && newest.Number > _ledger?.Find(id)?.Latest.Number)
        {
            await LogAsync(draft => dispatch.Bulletins.ToList().ForEach(draft.Add));
        }

        if (_ledger?.Find(id) is null)
        {
            return null;
        }

        _called.Add(id);
        if (dispatch.Pulse is { } pulse)
        {
            _pulses[id] = pulse;
        }

        var mail = _ledger.Collect(id, dispatch.ReadSeq);
        if (mail.Count == 0)
        {
            _rings.Settle(id);
        }
        else
        {
            _rings.Expect(id, time.GetUtcNow());
        }

        return new(mail, _ledger.PresentCount);
    }

    public Task<string[]> BehindAsync() => Task.FromResult(Behind());

    public async Task<PostedCommand?> PostAsync(FleetCommand command)
    {
        PostedCommand? posted = null;
        if (Ledger is not null)
        {
            await LogAsync(draft => posted = Ledger is not { } ledger ? null : new(
                draft.Add(command), [.. command.To?.Where(id => ledger.Find(id) is not null) ?? ledger.Roster.Members.Select(m => m.Id)]));
        }

        return posted;
    }

    public async Task<EventPage?> EventsAsync(long offset, int limit) => Ledger is { Seq: var total }
        ? new(Array.ConvertAll(await _archive.LogAsync(_head, offset, limit), entry => entry.Event), total, offset, limit)
        : null;

    /// <summary>A member on a silo that died has no timer any more. Its silence would go unnoticed if nothing woke it.</summary>
    public Task WakeAsync()
    {
        var present = (_ledger?.Members ?? []).Select(m => m.Latest.Status.Self).Where(self => self.Presence == Presence.Present);
        foreach (var self in present.Where(self => !_called.Contains(self.Id)))
        {
            _rings.Ring(self.Id, time.GetUtcNow());
        }

        _called.Clear();
        return Task.CompletedTask;
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) =>
        Ledger is null && _writing.CurrentCount > 0 ? this.RemoveReminderAsync(reminderName) : WakeAsync();

    public void Dispose() => _writing.Dispose();

    private string[] Behind() => [.. (_ledger?.Members ?? []).Where(m => m.Mail.Count > 0).Select(m => m.Latest.Status.Self.Id)];

    private Task LogAsync(Action<FleetDraft> add)
    {
        var batch = _batch;
        batch.Additions.Add(add);
        return batch.Written ??= WriteAsync(async () =>
        {
            _batch = new();
            var draft = new FleetDraft(_ledger!, time.GetUtcNow());
            batch.Additions.ForEach(addition => addition(draft));
            if (draft.Entries.Count > 0)
            {
                await SaveAsync(await _archive.AppendAsync(_head, _ledger!, draft.Entries));
                draft.Entries.ToList().ForEach(Deliver);
                Announce(draft.Entries);
            }
        });
    }

    private void Deliver(FleetLogEntry entry)
    {
        foreach (var reader in _ledger!.Apply(entry))
        {
            // Whoever sends a command calls its satellites for their answers, which spares them a ring.
            if (entry.Posting!.Command is null)
            {
                _rings.Ring(reader, time.GetUtcNow());
            }
            else
            {
                _rings.Expect(reader, time.GetUtcNow());
            }
        }
    }

    private void Announce(IReadOnlyList<FleetLogEntry> entries)
    {
        doorbell.RingAsync(this, FleetKeys.Feed(_tenant, _head.Id), [.. entries.Select(entry => entry.Event)]).Ignore();
        RingAsync().Ignore();
    }

    private Task RingAsync() => Task.WhenAll(
        _rings.TakeDue(time.GetUtcNow()).Select(id => doorbell.RingForMailAsync(this, FleetKeys.Satellite(_tenant, id), _ledger!.Seq)));

    private async Task WriteAsync(Func<Task> write)
    {
        await _writing.WaitAsync();
        try
        {
            // A failed write may have left chunks behind, and only the next activation has an epoch that keeps clear of them.
            if (_hasFailed)
            {
                throw new IOException($"The log of fleet {_head.Id} is being reloaded after a failed write.");
            }

            if (!_ownsEpoch)
            {
                await SaveAsync(_head with { Epoch = _head.Epoch + 1 });
                _ownsEpoch = true;
            }

            await write();
        }
        catch
        {
            _hasFailed = true;
            DeactivateOnIdle();
            throw;
        }
        finally
        {
            _writing.Release();
        }
    }

    private async Task SaveAsync(FleetHead head)
    {
        await stored.SaveAsync(this, head);
        _archive.TidyAsync(_head, head).Ignore();
        _head = head;
    }

    private sealed class Batch
    {
        public List<Action<FleetDraft>> Additions { get; } = [];

        public Task? Written { get; set; }
    }
}

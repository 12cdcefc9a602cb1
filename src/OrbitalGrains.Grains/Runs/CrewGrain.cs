using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Recovery;
using OrbitalGrains.Grains.Storage;
using Orleans.Core;
using Orleans.Storage;

namespace OrbitalGrains.Grains.Runs;

/// <summary>Says which state of a step or satellite an order or a save is meant for. A version counts the orders taken.</summary>
/// <param name="Epoch">Grows whenever the plan grain starts again from its storage, and so fences off an older activation.</param>
/// <param name="Committed">The version that the plan's own stored state goes with.</param>
[GenerateSerializer, Immutable, Alias("turn")]
internal readonly record struct Turn(long Epoch, long Committed, long Version);

/// <summary>A grain that takes part in a run's commits.</summary>
[Alias("crew")]
internal interface ICrewGrain : IGrainWithStringKey
{
    /// <summary>Stores the state that the orders so far have led to. It counts once the plan has stored its version.</summary>
    [Alias("save")]
    Task SaveAsync(Turn turn, [Immutable] MissionClock clock);

    /// <summary>Removes all that it has stored.</summary>
    [Alias("erase"), Repeatable]
    Task EraseAsync();
}

internal sealed record Versioned<TState>(long Version, TState State);

/// <param name="States">The last committed state, and the one that may have been committed since.</param>
internal sealed record CrewRecord<TState>(long Epoch, IReadOnlyList<Versioned<TState>> States, bool HasReminder)
{
    public CrewRecord()
        : this(0, [], false)
    {
    }
}

/// <summary>
/// What step and satellite grains share. Orders change the state in memory, and the plan has it saved before it commits, so many orders
/// share one write. The state before is kept too: if the plan fails to commit, its next orders start again from there.
/// </summary>
internal abstract class CrewGrain<TState, TOrder, TReply>(string stateName, IGrainStorage storage, TimeProvider time)
    : Grain, ICrewGrain, IRemindable
    where TState : class
{
    private const string ReminderName = "deadline";
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(5);

    private (long Epoch, long Version, TState State, TReply Reply)? _working;
    private StateStorageBridge<CrewRecord<TState>>? _stored;

    public async Task<TReply> TellAsync(Turn turn, TOrder order)
    {
        // A run's very first engine has stored nothing here before its first order, which saves a read for each step.
        // Should a newer one have, this one's write fails on the ETag.
        var stored = await StoredAsync(isKnownEmpty: turn == new Turn(RunHead.FirstEpoch, 0, 0));
        if (turn.Epoch < Math.Max(stored.State.Epoch, _working?.Epoch ?? 0))
        {
            throw OutOfStep(turn);
        }

        var isRepeat = IsAt(turn.Epoch, turn.Version + 1);
        if (!isRepeat)
        {
            var (state, reply) = Apply(IsAt(turn.Epoch, turn.Version) ? _working!.Value.State : CommittedState(stored.State, turn), order);
            _working = (turn.Epoch, turn.Version + 1, state, reply);
        }

        return _working!.Value.Reply;
    }

    public async Task SaveAsync(Turn turn, MissionClock clock)
    {
        var stored = await StoredAsync();
        var state = IsAt(turn.Epoch, turn.Version) ? _working!.Value.State : throw OutOfStep(turn);
        var (deadlineS, hadReminder) = (clock.Speed > 0 ? DeadlineS(state) : null, stored.State.HasReminder);
        var committed = stored.State.States.Where(saved => saved.Version == turn.Committed);
        await stored.SaveAsync(this, new(turn.Epoch, [.. committed, new(turn.Version, state)], deadlineS is not null));
        if (deadlineS is { } dueS)
        {
            var dueIn = clock.Until(dueS, time.GetUtcNow()) + TimeSpan.FromMilliseconds(100);
            await this.RegisterOrUpdateReminder(ReminderName, dueIn, ReminderPeriod);
        }
        else if (hadReminder)
        {
            await this.RemoveReminderAsync(ReminderName);
        }
    }

    public async Task EraseAsync()
    {
        // Whether a record exists is known only after a real read.
        _stored = null;
        var stored = await StoredAsync();
        await (stored.State.HasReminder ? this.RemoveReminderAsync(ReminderName) : Task.CompletedTask);
        await stored.ClearAsync(this);
        DeactivateOnIdle();
    }

    /// <summary>In a simulated run a deadline is met on the mission clock, so the reminder only wakes the plan.</summary>
    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (!(await StoredAsync()).State.HasReminder)
        {
            await this.RemoveReminderAsync(reminderName);
            return;
        }

        // Not awaited: the plan may be calling this grain right now.
        var (tenant, parts) = Keys.Parse(this.GetPrimaryKeyString());
        GrainFactory.Run(tenant, parts[0]).WakeAsync().Ignore();
    }

    protected abstract (TState State, TReply Reply) Apply(TState? state, TOrder order);

    /// <summary>The mission time at which a wait in this state ends, if there is one.</summary>
    protected abstract double? DeadlineS(TState state);

    private async ValueTask<IStorage<CrewRecord<TState>>> StoredAsync(bool isKnownEmpty = false)
    {
        if (_stored is null)
        {
            var stored = new StateStorageBridge<CrewRecord<TState>>(stateName, GrainContext, storage) { State = new() };
            await (isKnownEmpty ? Task.CompletedTask : stored.ReadStateAsync());
            _stored = stored;
        }

        return _stored;
    }

    private bool IsAt(long epoch, long version) => _working is { } working && working.Epoch == epoch && working.Version == version;

    private TState? CommittedState(CrewRecord<TState> record, Turn turn) => turn.Version != turn.Committed ? throw OutOfStep(turn)
        : turn.Version == 0 ? null
        : record.States.FirstOrDefault(saved => saved.Version == turn.Version)?.State ?? throw OutOfStep(turn);

    private InvalidOperationException OutOfStep(Turn turn) =>
        new($"{this.GetPrimaryKeyString()} is not at {turn}: it was restarted with orders unsaved, or a newer plan grain has taken over.");
}

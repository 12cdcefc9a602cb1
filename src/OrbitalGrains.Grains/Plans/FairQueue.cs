using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Plans;

/// <summary>Places for heavy work, given to tenants in turn.</summary>
/// <param name="width">The places that any tenant may take.</param>
/// <param name="spare">More places, only for tenants that hold none, so that one who fills the others holds up no one else.</param>
internal sealed class FairQueue(int width, int spare)
{
    private readonly Lock _lock = new();

    // The tenant whose turn is next comes first.
    private readonly OrderedDictionary<Tenant, Line> _lines = [];
    private int _taken;

    /// <returns>The place, which is given back by disposing of it.</returns>
    /// <exception cref="BusyException">The tenant already has <paramref name="mostWaiting"/> in the queue.</exception>
    public async Task<IDisposable> EnterAsync(Tenant tenant, int mostWaiting, CancellationToken cancellation)
    {
        var turn = new TaskCompletionSource<IDisposable>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (!_lines.TryGetValue(tenant, out var line))
            {
                // Behind those who wait with no place, and ahead of those who have one.
                _lines.Insert(_lines.Values.TakeWhile(other => other.Held == 0).Count(), tenant, line = new());
            }

            if (line.Waiting.Count >= mostWaiting)
            {
                throw new BusyException(
                    $"{mostWaiting} of your requests are waiting, which is the limit queued_requests. Try again shortly.");
            }

            line.Waiting.Add(turn);
            Admit();
        }

        // Off the caller's scheduler: a place must be given back even if the grain that asked for it is gone.
        using var watching = cancellation.Register(() => Withdraw(tenant, turn, cancellation));
        return await turn.Task.ConfigureAwait(false);
    }

    private void Admit()
    {
        while (_lines.Where(entry => MayEnter(entry.Value)).OrderBy(entry => entry.Value.Held).FirstOrDefault() is ({ } tenant, var line))
        {
            _lines.Remove(tenant);
            _lines.Add(tenant, line);
            (line.Held, _taken) = (line.Held + 1, _taken + 1);
            line.Waiting[0].SetResult(new Place(this, tenant));
            line.Waiting.RemoveAt(0);
        }
    }

    private bool MayEnter(Line line) => line.Waiting.Count > 0 && _taken < width + (line.Held == 0 ? spare : 0);

    private void Withdraw(Tenant tenant, TaskCompletionSource<IDisposable> turn, CancellationToken cancellation)
    {
        lock (_lock)
        {
            if (_lines.TryGetValue(tenant, out var line) && line.Waiting.Remove(turn))
            {
                turn.SetCanceled(cancellation);
                ForgetIfIdle(tenant);
            }
        }
    }

    private void Leave(Tenant tenant)
    {
        lock (_lock)
        {
            _lines[tenant].Held--;
            _taken--;
            ForgetIfIdle(tenant);
            Admit();
        }
    }

    private void ForgetIfIdle(Tenant tenant)
    {
        if (_lines[tenant] is { Held: 0, Waiting.Count: 0 })
        {
            _lines.Remove(tenant);
        }
    }

    private sealed class Line
    {
        public List<TaskCompletionSource<IDisposable>> Waiting { get; } = [];

        public int Held { get; set; }
    }

    private sealed class Place(FairQueue queue, Tenant tenant) : IDisposable
    {
        private FairQueue? _queue = queue;

        public void Dispose() => Interlocked.Exchange(ref _queue, null)?.Leave(tenant);
    }
}

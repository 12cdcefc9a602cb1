using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Steps;

/// <summary>An attempt's work in this process, and the means to stop it.</summary>
internal sealed class Shift : IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public CancellationToken Token => _stop.Token;

    /// <summary>It has its share of the processor, which a pass step gives back between segments.</summary>
    public bool IsComputing { get; set; }

    /// <summary>The report that ends the attempt once its program has stopped. Null where it was discarded, or may go on later.</summary>
    public AgentReport? Ending { get; private set; }

    public void Stop(AgentReport? ending = null)
    {
        if (!_stop.IsCancellationRequested)
        {
            Ending = ending;
            _ = _stop.CancelAsync();
        }
    }

    public void Dispose() => _stop.Dispose();
}

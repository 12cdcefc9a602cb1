using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Runs;

/// <summary>The faults of a simulated run, from when they are given to when they strike.</summary>
internal sealed class FaultList(RunContext run)
{
    private Table<FaultRow> Rows => run.State.Faults;

    public void Add(Fault fault)
    {
        Rows.Add(new(fault with { AtS = Math.Max(fault.AtS, run.NowS) }));
        if (fault.StepId is { } id)
        {
            ArmAfter(run.Graph.IndexOf(id)!.Value);
        }
    }

    /// <summary>Gives the faults that follow a step their satellite and time, once it has started on board.</summary>
    public void ArmAfter(int step)
    {
        foreach (var (id, row) in Rows.Where(row => row.Fault.SatelliteId is null && row.Fault.StepId == run.Graph.Steps[step].Id))
        {
            var started = run.State.Steps[step].Report.Attempts.Where(a => a is { StartedS: not null, Place: not Place.Ground }).ToList();
            if (started.Count > 0)
            {
                var atS = Math.Max(run.NowS, started[0].StartedS!.Value + row.Fault.AfterS);
                Rows[id] = new(row.Fault with { SatelliteId = run.Theatre.IdOf(started[^1].Place!.Value), AtS = atS });
            }
        }
    }

    public Fault Take(int id) => (Rows[id] = Rows[id] with { HasStruck = true }).Fault;
}

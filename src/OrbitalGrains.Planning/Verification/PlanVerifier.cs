using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>
/// Checks a schedule against the physical model before anyone sees it. It shares no code with the scheduler, and restates the
/// model's figures, so that a slip in one of the two shows.
/// </summary>
internal static class PlanVerifier
{
    /// <summary>What is wrong with a plan or a replan, in plain sentences; empty if it is valid.</summary>
    public static IReadOnlyList<string> Faults(Mission mission, Sky sky, Situation situation, Schedule schedule)
    {
        // The other rules rely on every index and time being sound.
        List<string> faults = [.. ShapeRules.Faults(mission, situation, schedule)];
        if (faults.Count > 0)
        {
            return faults;
        }

        var audit = new Audit(mission, sky, situation, schedule);
        var holdings = new Holdings(audit);
        return
        [
            .. PlacementRules.Faults(audit),
            .. TransferRules.Faults(audit),
            .. StandingRules.Faults(audit),
            .. ReservationRules.Faults(audit),
            .. DataRules.Faults(audit, holdings),
            .. CapacityRules.Faults(audit, holdings),
            .. BusRules.Faults(audit),
            .. ChoiceRules.Faults(audit, holdings),
            .. TimeFaults(audit),
        ];
    }

    private static IEnumerable<string> TimeFaults(Audit audit)
    {
        var (nowS, deadlineS) = (audit.Situation.NowS, audit.Mission.DeadlineS);
        if (audit.Schedule.LowerBoundS > audit.Schedule.EndS + Tolerance.InstantS)
        {
            yield return $"The lower bound, {audit.Schedule.LowerBoundS:0.######} s, is past the plan's end at "
                + $"{audit.Schedule.EndS:0.######} s.";
        }

        foreach (var placement in audit.NewPlacements.Where(p => IsOutside(p.StartS, p.EndS)))
        {
            yield return Outside(audit.Name(placement), placement.StartS, placement.EndS);
        }

        foreach (var transfer in audit.NewTransfers.Where(t => IsOutside(t.StartS, t.EndS)))
        {
            yield return Outside(audit.Name(transfer), transfer.StartS, transfer.EndS);
        }

        bool IsOutside(double startS, double endS) => startS < nowS - Tolerance.InstantS || endS > deadlineS + Tolerance.InstantS;

        string Outside(string name, double startS, double endS) => endS > deadlineS
            ? $"{name} ends at {endS:0.######} s, past the deadline of {deadlineS:0.######} s."
            : $"{name} starts at {startS:0.######} s, before the present, {nowS:0.######} s.";
    }
}

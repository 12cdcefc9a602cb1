using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>Every satellite that takes on something new keeps within its battery and heat, and within its eclipse steps' terms.</summary>
internal static class BusRules
{
    public static IEnumerable<string> Faults(Audit audit) =>
        from draws in Draws(audit).Where(draw => draw.Satellite != Place.Ground).GroupBy(draw => draw.Satellite)
        where draws.Any(draw => draw.IsNew)
        from fault in FaultsOn(audit, draws.Key, [.. draws])
        select fault;

    /// <summary>Whether a satellite would keep to all of it with one more draw.</summary>
    public static bool HoldWith(Audit audit, Draw more) =>
        !FaultsOn(audit, more.Satellite, [more, .. Draws(audit).Where(draw => draw.Satellite == more.Satellite)]).Any();

    private static IEnumerable<string> FaultsOn(Audit audit, int satellite, List<Draw> draws)
    {
        var checkFromS = audit.Situation.IsUnderWay ? draws.Where(d => d.IsNew).Min(d => d.StartS) : audit.Situation.NowS;
        var replay = new BusReplay(audit, satellite, draws, checkFromS);
        if (replay.Lowest.Soc < Limits.MinSoc - Tolerance.Soc)
        {
            yield return $"On {audit.IdOf(satellite)}, the charge falls to {replay.Lowest.Soc:0.####%} at {replay.Lowest.TimeS:0.###} s.";
        }

        if (replay.Hottest.C > Limits.MaxTemperatureC + Tolerance.TemperatureC)
        {
            yield return $"On {audit.IdOf(satellite)}, the temperature reaches {replay.Hottest.C:0.####} °C at "
                + $"{replay.Hottest.TimeS:0.###} s.";
        }

        var eclipseSteps = audit.NewPlacementsOn(satellite).Where(placement => audit.StepOf(placement).Eclipse is not null);
        foreach (var fault in eclipseSteps.SelectMany(placement => EclipseFaults(audit, placement, replay)))
        {
            yield return fault;
        }
    }

    private static IEnumerable<Draw> Draws(Audit audit)
    {
        foreach (var (satellite, _, startS, endS, load) in audit.Situation.Reserved)
        {
            yield return new(satellite, startS, endS, IsNew: false, load.StepW, load.LinkW, load.HeatW);
        }

        foreach (var (placement, isNew) in audit.Placements)
        {
            var step = audit.StepOf(placement);
            var powerW = step.PowerW(audit.Mission.Theatre.ComputeSpeedOf(placement.Place));
            foreach (var segment in placement.Segments)
            {
                yield return new(placement.Place, segment.StartS, segment.EndS, isNew) { StepW = powerW, HeatW = step.Requires.ThermalW };
            }
        }

        foreach (var (transfer, isNew) in audit.Transfers)
        {
            // In a run under way, a satellite sends out what it holds whatever its battery and heat.
            var exempt = isNew && audit.Situation.IsUnderWay ? transfer.From : Place.Ground;
            foreach (var hop in transfer.Hops)
            {
                foreach (var satellite in new[] { hop.From, hop.To }.Where(place => place != Place.Ground && place != exempt))
                {
                    var bus = audit.BusOf(satellite);
                    yield return new(satellite, hop.StartS, hop.EndS, isNew) { LinkW = hop.Kind == HopKind.Isl ? bus.IslW : bus.RadioW };
                }
            }
        }
    }

    private static IEnumerable<string> EclipseFaults(Audit audit, Placement placement, BusReplay replay)
    {
        if (audit.Sightings.WindowAround(placement.Place, placement.StartS, placement.EndS, inEclipse: true) is not { } window
            || !replay.Windows.TryGetValue(window, out var eclipse))
        {
            // That it is in no eclipse, or in one that is past, is another rule's fault to tell.
            yield break;
        }

        var (terms, batteryWh) = (audit.StepOf(placement).Eclipse!, audit.BusOf(placement.Place).BatteryWh);
        var allowedWh = terms.Share * eclipse.EntrySoc * batteryWh;
        if (eclipse.StepWh > allowedWh + (Tolerance.Soc * batteryWh))
        {
            yield return $"{audit.Name(placement)} is in an eclipse where steps draw {eclipse.StepWh:0.####} Wh, and "
                + $"its policy allows {allowedWh:0.####}.";
        }

        // In the dark the charge only falls, so it is lowest at the end.
        if (eclipse.ExitSoc < terms.MinBatterySoc - Tolerance.Soc)
        {
            yield return $"{audit.Name(placement)} is in an eclipse that ends at a charge of "
                + $"{eclipse.ExitSoc:0.####%}, under min_battery_soc.";
        }
    }
}

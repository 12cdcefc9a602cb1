using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.Search;

/// <summary>What the objectives compare schedules by.</summary>
/// <param name="TierSum">Higher is better, and no objective may trade it away.</param>
/// <param name="Extremes">The lowest charge and highest temperature on any satellite used.</param>
/// <param name="IdleExtremes">The same, were those satellites given nothing new: the most that could be hoped for.</param>
internal sealed record Measures(double EndS, double EnergyWh, int Hops, int TierSum, Margins Extremes, Margins IdleExtremes)
{
    // Failover begins five points beyond each limit.
    private const double PointsToFailover = 5;

    /// <summary>The product of the distances to a battery and a heat failover, over the fourth root of the hops plus one.</summary>
    /// <remarks>A product, because a point of margin is worth more where there are few left.</remarks>
    public double Reliability =>
        (PointsToFailover + (100 * (Extremes.MinSoc - Limits.MinSoc)))
        * (PointsToFailover + Limits.MaxTemperatureC - Math.Max(Extremes.MaxTemperatureC, BusState.EclipseAmbientC))
        / Math.Pow(1 + Hops, 0.25);

    public static Measures Of(Draft draft, Schedule schedule)
    {
        var theatre = draft.Problem.Theatre;
        var hops = schedule.Transfers.SelectMany(transfer => transfer.Hops).ToList();
        var onboard = schedule.Placements.Where(placement => placement.Place != Place.Ground).ToList();
        var stepWh = onboard.Sum(placement => placement.Segments.Sum(segment => segment.DurationS) / 3600
            * draft.Problem.Graph.Steps[placement.Step].PowerW(theatre.ComputeSpeedOf(placement.Place)));
        var used = onboard.Select(placement => placement.Place).Concat(hops.SelectMany(hop => hop.Satellites)).Distinct()
            .Select(satellite => draft.Ledger[satellite]).Where(booked => !booked.IsStrained).ToList();
        return new(
            schedule.EndS,
            stepWh + hops.Sum(hop => hop.EnergyWh(theatre)),
            hops.Count,
            onboard.Sum(placement => (int?)placement.Tier ?? 0),
            used.Aggregate(Margins.Untouched, (all, booked) => all.With(booked.Forecast.Project(booked.AvailableFromS).Extremes)),
            used.Aggregate(Margins.Untouched, (all, booked) => all.With(booked.IdleExtremes)));
    }
}

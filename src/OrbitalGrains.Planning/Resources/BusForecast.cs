using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Resources;

/// <summary>A load that is being tried and is not booked.</summary>
internal readonly record struct Activity(double StartS, double EndS, BusLoad Load);

/// <param name="Extremes">The lowest charge and highest temperature reached.</param>
/// <param name="BrokenGuard">The first guard that does not hold, with the state at its eclipse's end.</param>
internal readonly record struct Outlook(Margins Extremes, (EclipseGuard Guard, BusState State)? BrokenGuard);

/// <summary>One satellite's battery and temperature to the end of the horizon, under the loads booked on it.</summary>
internal sealed class BusForecast(Bus bus, IReadOnlyList<Interval> eclipses, double horizonS, double originS, BusState originState)
{
    private const double WaypointSpacingS = 300;

    // States at regular times, so that trying a load late in a long schedule does not replay all before it.
    private readonly List<BusState> _waypoints = [originState];

    public Profile StepW { get; } = new();

    public Profile LinkW { get; } = new();

    public Profile HeatW { get; } = new();

    public List<EclipseGuard> Guards { get; } = [];

    /// <summary>What happens from an instant on, were one more load (which starts no later) and one more guard added.</summary>
    public Outlook Project(double fromS, Activity extra = default, EclipseGuard? extraGuard = null)
    {
        var walk = WalkFrom(extra.EndS > extra.StartS ? Math.Min(fromS, extra.StartS) : fromS, extra);
        walk.SkipTo(fromS);
        var extremes = Margins.Untouched.With(walk.State);
        (EclipseGuard, BusState)? broken = null;
        while (walk.Advance(horizonS))
        {
            extremes = extremes.With(walk.State);
            if (walk.WasInEclipse && broken is null && BrokenAt(walk.TimeS, walk.State, extraGuard) is { } guard)
            {
                broken = (guard, walk.State);
            }
        }

        return new(extremes, broken);
    }

    /// <summary>The moment, at or after an instant, from which the satellite stays within the limits. Infinite if it never does.</summary>
    public double WithinLimitsFromS(double fromS)
    {
        var limits = Margins.Physical;
        var walk = WalkFrom(fromS, default);
        walk.SkipTo(fromS);
        var (recoveredS, beforeS, before) = (fromS, walk.TimeS, walk.State);
        while (walk.Advance(horizonS))
        {
            var chargeS = limits.AllowsCharge(before.Soc) ? 0 : before.TimeToSocS(bus, limits.MinSoc, walk.WasInEclipse, walk.Load);
            var coolS = limits.AllowsHeat(before.TemperatureC)
                ? 0
                : before.TimeToTemperatureS(bus, limits.MaxTemperatureC, walk.WasInEclipse, walk.Load);
            if (Math.Max(chargeS, coolS) is var waitS and > 0)
            {
                recoveredS = Math.Min(walk.TimeS, beforeS + waitS);
            }

            (beforeS, before) = (walk.TimeS, walk.State);
        }

        return limits.AllowsCharge(before.Soc) && limits.AllowsHeat(before.TemperatureC) ? recoveredS : double.PositiveInfinity;
    }

    private EclipseGuard? BrokenAt(double timeS, BusState state, EclipseGuard? extraGuard)
    {
        foreach (var guard in Guards)
        {
            if (IsBroken(guard))
            {
                return guard;
            }
        }

        return extraGuard is not null && IsBroken(extraGuard) ? extraGuard : null;

        bool IsBroken(EclipseGuard guard) => guard.EclipseEndS == timeS && !guard.Holds(bus, state, Margins.Tolerance);
    }

    private Walk WalkFrom(double timeS, Activity extra)
    {
        var changedFromS = Math.Min(StepW.ChangedFromS, Math.Min(LinkW.ChangedFromS, HeatW.ChangedFromS));
        StepW.ChangedFromS = LinkW.ChangedFromS = HeatW.ChangedFromS = double.PositiveInfinity;
        if (double.IsFinite(changedFromS) && WaypointBefore(changedFromS) + 1 is var stale && stale < _waypoints.Count)
        {
            _waypoints.RemoveRange(stale, _waypoints.Count - stale);
        }

        var wanted = WaypointBefore(timeS);
        while (_waypoints.Count <= wanted)
        {
            var walk = WalkFromWaypoint(_waypoints.Count - 1, default);
            walk.SkipTo(originS + (_waypoints.Count * WaypointSpacingS));
            _waypoints.Add(walk.State);
        }

        return WalkFromWaypoint(wanted, extra);
    }

    private int WaypointBefore(double timeS) => Math.Max(0, (int)((timeS - originS - 1e-6) / WaypointSpacingS));

    private Walk WalkFromWaypoint(int index, Activity extra) =>
        new(this, bus, eclipses, originS + (index * WaypointSpacingS), _waypoints[index], extra);

    /// <summary>Steps from one change of light or load to the next.</summary>
    private struct Walk(BusForecast booked, Bus bus, IReadOnlyList<Interval> eclipses, double startS, BusState state, Activity extra)
    {
        private int _step = booked.StepW.IndexAt(startS);
        private int _link = booked.LinkW.IndexAt(startS);
        private int _heat = booked.HeatW.IndexAt(startS);
        private int _eclipse;

        public double TimeS { get; private set; } = startS;

        public BusState State { get; private set; } = state;

        public bool WasInEclipse { get; private set; }

        public BusLoad Load { get; private set; }

        public void SkipTo(double timeS)
        {
            while (Advance(timeS))
            {
            }
        }

        public bool Advance(double untilS)
        {
            if (TimeS >= untilS)
            {
                return false;
            }

            Load = new(Level(booked.StepW, ref _step, ref untilS), Level(booked.LinkW, ref _link, ref untilS),
                Level(booked.HeatW, ref _heat, ref untilS));
            if (Covers(extra.StartS, extra.EndS, ref untilS))
            {
                Load += extra.Load;
            }

            while (_eclipse < eclipses.Count && eclipses[_eclipse].EndS <= TimeS)
            {
                _eclipse++;
            }

            WasInEclipse = _eclipse < eclipses.Count && Covers(eclipses[_eclipse].StartS, eclipses[_eclipse].EndS, ref untilS);
            State = State.After(bus, untilS - TimeS, WasInEclipse, Load);
            TimeS = untilS;
            return true;
        }

        private readonly double Level(Profile profile, ref int index, ref double untilS)
        {
            while (profile.EndOf(index) <= TimeS)
            {
                index++;
            }

            untilS = Math.Min(untilS, profile.EndOf(index));
            return profile.LevelOf(index);
        }

        private readonly bool Covers(double fromS, double toS, ref double untilS)
        {
            if (TimeS < toS)
            {
                untilS = Math.Min(untilS, TimeS < fromS ? fromS : toS);
            }

            return fromS <= TimeS && TimeS < toS;
        }
    }
}

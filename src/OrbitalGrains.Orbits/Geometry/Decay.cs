using System.Globalization;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>When and why elements stop being usable.</summary>
public sealed class DecayReport
{
    internal DecayReport(DateTimeOffset time, string reason) => (Time, Reason) = (time, reason);

    /// <summary>To about a second. It lies before the epoch where the elements fail on the way back to the horizon.</summary>
    public DateTimeOffset Time { get; }

    /// <summary>A clause to follow a satellite's name, such as "decays on 2026-07-25 at 03:12 UTC, when ...".</summary>
    public string Reason { get; }
}

/// <summary>Tells whether elements can be used over a horizon. Long after a re-entry SGP4 gives positions again, with no error.</summary>
public static class Decay
{
    /// <summary>Null if the satellite stays above 80 km, and SGP4 holds, from the epoch to the horizon and all through it.</summary>
    public static DecayReport? Find(ElementSet elements, Horizon horizon)
    {
        var startMinutes = horizon.MinutesSince(elements.Epoch);
        var endMinutes = startMinutes + horizon.DurationS / 60;
        var search = new Search(new Sgp4(elements));
        var found = search.Probe(0, out _)
            ?? (endMinutes > 0 ? search.First(0, endMinutes) : null)
            ?? (startMinutes < 0 ? search.First(0, startMinutes) : null);
        if (found is not var (minutes, cause))
        {
            return null;
        }

        var ticks = Math.Clamp(elements.Epoch.UtcTicks + (long)(minutes * TimeSpan.TicksPerMinute), 0, DateTime.MaxValue.Ticks);
        var time = new DateTimeOffset(ticks, TimeSpan.Zero);
        var date = time.ToString("yyyy-MM-dd 'at' HH:mm 'UTC'", CultureInfo.InvariantCulture);
        return new DecayReport(
            time,
            minutes < 0 ? $"counts as decayed on {date}, before the epoch of its elements, when {cause}"
            : minutes <= startMinutes ? $"decayed on {date}, when {cause}"
            : $"decays on {date}, when {cause}");
    }

    private readonly record struct Finding(double Minutes, string Cause);

    /// <summary>Halves a stretch of time until its parts are proven safe. One envelope proves a healthy satellite.</summary>
    private sealed class Search(Sgp4 propagator)
    {
        private const double FinestMinutes = 1.0 / 60;
        private const double FaultSampleMinutes = 5;

        // Enough to follow a perigee just above the limit for months. No real satellite lasts there.
        private const int MostProbes = 200_000;

        // Drag's series for the orbit's size and for the place along it drift apart as they diverge.
        private const double LargestSpeedRatio = 1.5;

        private int _probes;

        /// <summary>The finding nearest to <paramref name="from"/>, which may be the later end.</summary>
        public Finding? First(double from, double to)
        {
            var span = new Bounds(Math.Min(from, to), Math.Max(from, to));
            var orbit = propagator.EnvelopeOver(span);
            var (high, keplerian) = (orbit.RadiusKm.Min >= Earth.AtmosphereRadiusKm, IsKeplerian(orbit));
            if (high && keplerian && !orbit.MayFail)
            {
                return null;
            }

            var atMiddle = Probe(span.Middle, out var clearanceKm);
            if (span.HalfWidth < FinestMinutes / 2)
            {
                return atMiddle ?? Probe(to, out _)
                    ?? (keplerian ? null : new Finding(span.Middle, "SGP4 gives a speed that no such orbit has"));
            }

            if (++_probes > MostProbes)
            {
                return new Finding(from, $"it has long been skimming the atmosphere at {Earth.AtmosphereKm} km");
            }

            high |= clearanceKm > orbit.MaxRadialSpeedKmS * span.HalfWidth * 60;
            if (atMiddle is null && high && keplerian && (!orbit.MayFail || span.HalfWidth < FaultSampleMinutes / 2))
            {
                return null;
            }

            return First(from, span.Middle) ?? atMiddle ?? First(span.Middle, to);
        }

        public Finding? Probe(double minutes, out double clearanceKm)
        {
            clearanceKm = propagator.Evaluate(minutes, out var fault).PositionTemeKm.Length - Earth.AtmosphereRadiusKm;
            return clearanceKm < 0 ? new Finding(minutes, $"its orbit is below {Earth.AtmosphereKm} km")
                : fault is not null ? new Finding(minutes, $"SGP4 fails with {fault}")
                : null;
        }

        private static bool IsKeplerian(in OrbitEnvelope orbit)
        {
            var mu = orbit.MotionRadS.AtLeast(0) * orbit.MotionRadS * orbit.AxisKm * orbit.AxisKm * orbit.AxisKm;
            const double Limit = LargestSpeedRatio * LargestSpeedRatio;
            return mu.Min > Wgs72.MuKm3S2 / Limit && mu.Max < Wgs72.MuKm3S2 * Limit;
        }
    }
}

using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>
/// One satellite over one horizon. Everything is computed on demand and kept, and no result depends on the order of calls.
/// Not thread-safe. Check the elements with <see cref="Decay.Find"/> first: for those that pass, nothing here throws.
/// </summary>
public sealed class Trajectory(ElementSet elements, Horizon horizon)
{
    private readonly double _startMinutes = horizon.MinutesSince(elements.Epoch);
    private OrbitEnvelope? _envelope;
    private PositionTable? _positions;
    private Window[]? _windows;
    private Dictionary<Site, Pass[]>? _passes;

    /// <summary>What is propagated.</summary>
    public ElementSet Elements { get; } = elements;

    /// <summary>The stretch that is searched, and from whose start offsets count.</summary>
    public Horizon Horizon { get; } = horizon;

    /// <summary>A speed that the satellite does not exceed within the horizon.</summary>
    internal double MaxSpeedKmS => Envelope.MaxSpeedKmS;

    /// <summary>The stretches in the Earth's shadow, which is taken as a cylinder, in order.</summary>
    public IReadOnlyList<Interval> Eclipses => field ??= IntervalSearch<Shadow>.Find(new Shadow(this), new Interval(0, Horizon.DurationS));

    /// <summary>Sunlight and eclipse in turn, covering the horizon with no gap.</summary>
    public IReadOnlyList<Window> Windows => _windows ??= FindWindows();

    internal OrbitEnvelope Envelope =>
        _envelope ??= Propagator.EnvelopeOver(new Bounds(_startMinutes, _startMinutes + Horizon.DurationS / 60));

    /// <summary>Changes the speed, and not a bit of any result.</summary>
    internal LaneWidth Width { get; init; } = Sgp4Batch.WidestAccelerated;

    private Sgp4 Propagator => field ??= new Sgp4(Elements);

    /// <summary>The position from SGP4 itself.</summary>
    /// <exception cref="PropagationException">The elements have decayed, and SGP4 gives no position at all.</exception>
    public Vec3 ExactPositionTemeKm(double offsetS)
    {
        var minutes = _startMinutes + offsetS / 60;
        var position = Propagator.Evaluate(minutes, out var fault).PositionTemeKm;
        if (fault is null || double.IsFinite(position.LengthSquared))
        {
            return position;
        }

        // The model may break down just outside a horizon in which it holds.
        return offsetS < 0 || offsetS > Horizon.DurationS
            ? ExactPositionTemeKm(Math.Clamp(offsetS, 0, Horizon.DurationS))
            : throw new PropagationException(fault.Value, minutes);
    }

    /// <summary>The position, interpolated to a few metres. Every search and every other answer here stands on it.</summary>
    public Vec3 PositionTemeKm(double offsetS) => (_positions ?? CreatePositions()).At(offsetS);

    /// <summary>Agrees with <see cref="Windows"/>. The first and the last window go on beyond the horizon.</summary>
    public bool InEclipse(double offsetS) => LightAt(offsetS).IsEclipse;

    /// <summary>The stretches at or above the site's mask, in order.</summary>
    public IReadOnlyList<Pass> PassesOver(Site site)
    {
        _passes ??= [];
        return _passes.TryGetValue(site, out var passes) ? passes : _passes[site] = new SiteView(this, site).FindPasses();
    }

    /// <summary>The angle above the site's horizon, with no refraction.</summary>
    public double ElevationDeg(Site site, double offsetS) => new SiteView(this, site).ElevationDeg(offsetS);

    /// <summary>The point of the ground track at an offset.</summary>
    public SubPoint SubPointAt(double offsetS) => Earth.SubPointOf(ExactPositionTemeKm(offsetS).InAxesTurnedBy(Horizon.GmstRad(offsetS)));

    /// <summary><see cref="ExactPositionTemeKm"/> at a few times at once.</summary>
    internal Vec3[] ExactPositionsTemeKm(ReadOnlySpan<double> offsetsS)
    {
        Span<StateVector> states = stackalloc StateVector[offsetsS.Length];
        Propagator.EvaluateInLanes(Width, _startMinutes, offsetsS, states);
        var positions = new Vec3[states.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            positions[k] = states[k].IsMissing ? ExactPositionTemeKm(offsetsS[k]) : states[k].PositionTemeKm;
        }

        return positions;
    }

    /// <summary>Whether the satellite is in eclipse, and when that next changes.</summary>
    internal (bool IsEclipse, double UntilS) LightAt(double offsetS)
    {
        var windows = _windows ??= FindWindows();
        var (low, high) = (0, windows.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = offsetS < windows[middle].EndS ? (low, middle) : (middle + 1, high);
        }

        return (windows[low].IsEclipse, low == windows.Length - 1 ? double.PositiveInfinity : windows[low].EndS);
    }

    private PositionTable CreatePositions() => _positions = new PositionTable(this);

    private Window[] FindWindows()
    {
        var windows = new List<Window>();
        var lastS = 0.0;
        foreach (var eclipse in Eclipses)
        {
            if (eclipse.StartS > lastS)
            {
                windows.Add(new Window(lastS, eclipse.StartS, IsEclipse: false));
            }

            windows.Add(new Window(eclipse.StartS, eclipse.EndS, IsEclipse: true));
            lastS = eclipse.EndS;
        }

        if (lastS < Horizon.DurationS || windows.Count == 0)
        {
            windows.Add(new Window(lastS, Horizon.DurationS, IsEclipse: false));
        }

        return [.. windows];
    }
}

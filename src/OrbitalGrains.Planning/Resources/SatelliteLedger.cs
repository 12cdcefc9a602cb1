using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Resources;

/// <summary>All that is booked on one satellite, and the room that is left.</summary>
internal sealed class SatelliteLedger
{
    private readonly Journal _journal;
    private readonly Situation _situation;
    private readonly Profile _compute = new(1);
    private readonly Profile _reserved = new(1);
    private readonly Profile _memoryMb;
    private (double AvailableFromS, Margins Extremes)? _baseline;

    public SatelliteLedger(Sky sky, int satellite, Situation situation, IEnumerable<Reservation> reserved, Journal journal)
    {
        (_journal, _situation, Bus) = (journal, situation, sky.Theatre.Satellites[satellite].Bus);
        var status = situation.Satellites.GetValueOrDefault(satellite);
        Standing = status?.Standing ?? Standing.Healthy;
        _memoryMb = new(Bus.MemoryMb);
        StorageMb = new(Bus.StorageMb);
        Terminals = new(Bus.IslTerminals);
        HasIsl = Bus.IslTerminals > 0 && status is not { IslDown: true };
        var (originS, state) = status is null ? (0, BusState.Initial(Bus)) : (situation.NowS, status.State);
        Forecast = new(Bus, sky.TrajectoryOf(satellite).Eclipses, sky.Theatre.HorizonS, originS, state);
        foreach (var reservation in reserved)
        {
            Reserve(reservation);
        }
    }

    public Bus Bus { get; }

    public Standing Standing { get; }

    public bool HasIsl { get; }

    public Profile StorageMb { get; }

    public Profile Terminals { get; }

    public Profile Radio { get; } = new(1);

    public BusForecast Forecast { get; }

    /// <summary>When it can first take on something new; infinite if never. Read only once what the situation holds is booked.</summary>
    public double AvailableFromS => Baseline.AvailableFromS;

    /// <summary>The extremes that it reaches, from then on, with nothing new.</summary>
    public Margins IdleExtremes => Baseline.Extremes;

    public double FirstNewWorkS { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether it is out of the limits through no choice of this plan, and so hands over its data regardless of them.</summary>
    public bool IsStrained => Standing != Standing.Healthy || AvailableFromS > _situation.NowS;

    private (double AvailableFromS, Margins Extremes) Baseline => _baseline ??= FindBaseline();

    /// <summary>The first start at which processor, memory and storage all have room. Infinite if there is none.</summary>
    public double EarliestRoomS(in Need need, double fromS)
    {
        while (true)
        {
            var startS = _compute.EarliestFitS(_reserved.EarliestFitS(fromS, need.DurationS, 1), need.DurationS, need.Compute);
            startS = _memoryMb.EarliestFitS(startS, need.DurationS, need.MemoryMb);
            startS = StorageMb.EarliestFitS(startS, double.PositiveInfinity, need.OutputMb);
            startS = StorageMb.EarliestFitS(startS, need.DurationS, need.OutputMb + need.ScratchMb);
            if (startS == fromS)
            {
                return startS;
            }

            fromS = startS;
        }
    }

    /// <summary>The first stretch, of any length, in which processor, memory and storage all have room.</summary>
    public Interval NextRoom(in Need need, double fromS)
    {
        fromS = StorageMb.EarliestFitS(fromS, double.PositiveInfinity, need.OutputMb);
        while (true)
        {
            var unreserved = _reserved.NextGap(fromS, 1);
            var compute = _compute.NextGap(unreserved.StartS, need.Compute);
            var memory = _memoryMb.NextGap(compute.StartS, need.MemoryMb);
            var storage = StorageMb.NextGap(memory.StartS, need.OutputMb + need.ScratchMb);
            if (storage.StartS == fromS)
            {
                return new(fromS, Math.Min(Math.Min(unreserved.EndS, compute.EndS), Math.Min(memory.EndS, storage.EndS)));
            }

            fromS = storage.StartS;
        }
    }

    /// <summary>Whether battery and heat keep within the limits with one more load, and all eclipse steps keep their terms.</summary>
    /// <param name="isHandOver">The load is the sending of data that the satellite holds.</param>
    public bool Affords(Activity activity, Margins limits, EclipseGuard? guard = null, bool isHandOver = false)
    {
        var fromS = isHandOver && IsStrained ? Math.Max(activity.StartS, FirstNewWorkS) : activity.StartS;
        if (double.IsInfinity(fromS) || (guard is null && Forecast.Guards.Count == 0 && SurelyAffords(activity, limits)))
        {
            return true;
        }

        var outlook = Forecast.Project(fromS, activity, guard);
        return outlook.BrokenGuard is null
            && limits.AllowsCharge(outlook.Extremes.MinSoc)
            && (activity.Load.HeatW == 0 || limits.AllowsHeat(outlook.Extremes.MaxTemperatureC));
    }

    /// <summary>Books one segment of a step. The caller holds the storage for its output.</summary>
    public void BookSegment(in Need need, Interval segment, bool isNew)
    {
        var (startS, endS) = (segment.StartS, segment.EndS);
        _journal.Book(_compute, startS, endS, need.Compute);
        _journal.Book(_memoryMb, startS, endS, need.MemoryMb);
        _journal.Book(StorageMb, startS, endS, need.ScratchMb);
        _journal.Book(Forecast.StepW, startS, endS, need.Load.StepW);
        _journal.Book(Forecast.HeatW, startS, endS, need.Load.HeatW);
        NoteWork(startS, isNew);
    }

    /// <param name="isNew">False for a hop that was already in flight, and for one that only hands over the satellite's own data.</param>
    public void BookHop(HopKind kind, double startS, double endS, bool isNew)
    {
        _journal.Book(kind == HopKind.Isl ? Terminals : Radio, startS, endS, 1);
        _journal.Book(Forecast.LinkW, startS, endS, kind.PowerW(Bus));
        NoteWork(startS, isNew);
    }

    // Past the journal, since a page may be opened in the middle of a trial that is then taken back.
    private void Reserve(Reservation reservation)
    {
        var (equipment, amount) = reservation.Equipment switch
        {
            Equipment.Processor => (_reserved, 1),
            Equipment.IslTerminals => (Terminals, Bus.IslTerminals),
            _ => (Radio, 1),
        };
        (Profile, double)[] uses = [(equipment, amount), (Forecast.StepW, reservation.Load.StepW),
            (Forecast.LinkW, reservation.Load.LinkW), (Forecast.HeatW, reservation.Load.HeatW)];
        foreach (var (profile, level) in uses)
        {
            profile.Add(reservation.StartS, reservation.EndS, Profile.Units(level));
        }
    }

    private void NoteWork(double startS, bool isNew)
    {
        if (isNew && FirstNewWorkS is var beforeS && startS < beforeS)
        {
            FirstNewWorkS = startS;
            _journal.OnRollback(() => FirstNewWorkS = beforeS);
        }
    }

    // Nearly every load is small beside the margins. Bounding it as if the battery never refilled, and all heat came at once,
    // settles that without a replay.
    private bool SurelyAffords(Activity activity, Margins limits)
    {
        var addedJ = (activity.Load.StepW + activity.Load.LinkW) * (activity.EndS - activity.StartS);
        var drawnSoc = (Forecast.StepW.Integral + Forecast.LinkW.Integral + addedJ) / 3600 / Bus.BatteryWh;
        var riseC = Bus.ThermalCPerW * (Forecast.HeatW.HighWater + activity.Load.HeatW);
        return IdleExtremes.MinSoc - drawnSoc >= limits.MinSoc
            && (activity.Load.HeatW == 0 || IdleExtremes.MaxTemperatureC + riseC <= limits.MaxTemperatureC);
    }

    private (double, Margins) FindBaseline()
    {
        var fromS = Forecast.WithinLimitsFromS(_situation.NowS);
        var isUsable = Standing <= Standing.Unhealthy && (_situation.IsUnderWay ? double.IsFinite(fromS) : fromS == _situation.NowS);
        return (isUsable ? fromS : double.PositiveInfinity, Forecast.Project(isUsable ? fromS : _situation.NowS).Extremes);
    }
}

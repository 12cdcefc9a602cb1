using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Verification;

/// <summary>What one step's segment or one hop asks of a satellite.</summary>
internal readonly record struct Draw(
    int Satellite, double StartS, double EndS, bool IsNew, double StepW = 0, double LinkW = 0, double HeatW = 0);

/// <summary>One satellite's charge and temperature to the horizon's end. While load and light are steady, each moves one way.</summary>
internal sealed class BusReplay
{
    private const double SunlitAmbientC = 25;
    private const double EclipseAmbientC = -5;

    private readonly Bus _bus;
    private readonly double _checkFromS;
    private double _timeS, _soc, _temperatureC, _stepW, _linkW, _heatW, _stepWh;

    /// <param name="checkFromS">When the extremes begin to count: the present, or the start of one of the draws.</param>
    public BusReplay(Audit audit, int satellite, IEnumerable<Draw> draws, double checkFromS)
    {
        var (nowS, known) = (audit.Situation.NowS, audit.Situation.Satellites.GetValueOrDefault(satellite)?.State);
        (_bus, _checkFromS) = (audit.BusOf(satellite), checkFromS);
        (_timeS, _soc, _temperatureC) = known is { } state
            ? (nowS, state.Soc, state.TemperatureC)
            : (0, _bus.InitialSoc, _bus.InitialTemperatureC);

        var changes = new Queue<(double TimeS, int Sign, Draw Draw)>(draws
            .SelectMany(draw => new[] { (Math.Max(nowS, draw.StartS), 1, draw), (Math.Max(nowS, draw.EndS), -1, draw) })
            .OrderBy(change => change.Item1));
        NoteExtremes();
        foreach (var (index, window) in audit.Sightings.WindowsOf(satellite).Index().Where(w => w.Item.EndS >= _timeS))
        {
            (var entrySoc, _stepWh) = known is { } now && window.StartS <= nowS ? (now.EclipseEntrySoc, now.EclipseStepWh) : (_soc, 0);
            while (changes.TryPeek(out var change) && change.TimeS <= window.EndS)
            {
                AdvanceTo(change.TimeS, window.IsEclipse);
                var (_, sign, draw) = changes.Dequeue();
                Switch(draw, sign);
            }

            AdvanceTo(window.EndS, window.IsEclipse);
            Windows[index] = (entrySoc, _stepWh, _soc);
        }
    }

    public (double Soc, double TimeS) Lowest { get; private set; } = (double.PositiveInfinity, 0);

    public (double C, double TimeS) Hottest { get; private set; } = (double.NegativeInfinity, 0);

    /// <summary>By the window's index: the charge at its two ends, and what steps draw in it.</summary>
    public Dictionary<int, (double EntrySoc, double StepWh, double ExitSoc)> Windows { get; } = [];

    private void Switch(Draw draw, int sign)
    {
        _stepW += sign * draw.StepW;
        _linkW += sign * draw.LinkW;
        _heatW += sign * draw.HeatW;
    }

    private void AdvanceTo(double timeS, bool inEclipse)
    {
        var spanS = timeS - _timeS;
        var netW = (inEclipse ? 0 : _bus.SolarW) - _bus.BaseLoadW - _stepW - _linkW;
        var settledC = (inEclipse ? EclipseAmbientC : SunlitAmbientC) + (_bus.ThermalCPerW * _heatW);
        _soc = Math.Clamp(_soc + (netW * spanS / 3600 / _bus.BatteryWh), 0, 1);
        _temperatureC = settledC + ((_temperatureC - settledC) * Math.Exp(-spanS / _bus.ThermalTauS));
        _stepWh += _stepW * spanS / 3600;
        _timeS = timeS;
        NoteExtremes();
    }

    private void NoteExtremes()
    {
        if (_timeS >= _checkFromS)
        {
            Lowest = _soc < Lowest.Soc ? (_soc, _timeS) : Lowest;
            Hottest = _temperatureC > Hottest.C ? (_temperatureC, _timeS) : Hottest;
        }
    }
}

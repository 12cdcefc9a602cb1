namespace OrbitalGrains.Planning.Fleets;

/// <summary>What a satellite's activities draw and dissipate, beyond its base load.</summary>
internal readonly record struct BusLoad(double StepW, double LinkW, double HeatW)
{
    public static BusLoad operator +(BusLoad a, BusLoad b) => new(a.StepW + b.StepW, a.LinkW + b.LinkW, a.HeatW + b.HeatW);
}

/// <summary>The battery and heat model. The planner forecasts with it, and a simulated satellite lives by it.</summary>
/// <param name="Soc">The charge, as a share of the battery.</param>
/// <param name="EclipseEntrySoc">The charge when the present eclipse began. In sunlight it follows the charge.</param>
/// <param name="EclipseStepWh">What steps have drawn in the present eclipse.</param>
internal readonly record struct BusState(double Soc, double TemperatureC, double EclipseEntrySoc, double EclipseStepWh)
{
    public const double SunlitAmbientC = 25;
    public const double EclipseAmbientC = -5;

    public static BusState Initial(Bus bus) => new(bus.InitialSoc, bus.InitialTemperatureC, bus.InitialSoc, 0);

    public static double SocPerS(Bus bus, bool inEclipse, BusLoad load) =>
        ((inEclipse ? 0 : bus.SolarW) - bus.BaseLoadW - load.StepW - load.LinkW) / 3600 / bus.BatteryWh;

    /// <summary>The temperature that the satellite tends to.</summary>
    public static double SettledC(Bus bus, bool inEclipse, BusLoad load) =>
        (inEclipse ? EclipseAmbientC : SunlitAmbientC) + (bus.ThermalCPerW * load.HeatW);

    /// <summary>The state after a stretch of steady light and load, in which charge and temperature each move one way.</summary>
    public BusState After(Bus bus, double durationS, bool inEclipse, BusLoad load)
    {
        var soc = Math.Clamp(Soc + (SocPerS(bus, inEclipse, load) * durationS), 0, 1);
        var settledC = SettledC(bus, inEclipse, load);
        var temperatureC = settledC + ((TemperatureC - settledC) * Math.Exp(-durationS / bus.ThermalTauS));
        return inEclipse
            ? new(soc, temperatureC, EclipseEntrySoc, EclipseStepWh + (load.StepW * durationS / 3600))
            : new(soc, temperatureC, soc, 0);
    }

    /// <summary>How long a steady stretch takes to bring the charge to a value; infinite if it heads the other way.</summary>
    public double TimeToSocS(Bus bus, double soc, bool inEclipse, BusLoad load)
    {
        var rate = SocPerS(bus, inEclipse, load);
        return rate != 0 && (soc - Soc) / rate is var timeS and >= 0 ? timeS : double.PositiveInfinity;
    }

    /// <summary>How long a steady stretch takes to bring the temperature to a value; infinite if it never does.</summary>
    public double TimeToTemperatureS(Bus bus, double temperatureC, bool inEclipse, BusLoad load)
    {
        var settledC = SettledC(bus, inEclipse, load);
        var remaining = (temperatureC - settledC) / (TemperatureC - settledC);
        return remaining is > 0 and <= 1 ? -bus.ThermalTauS * Math.Log(remaining) : double.PositiveInfinity;
    }
}

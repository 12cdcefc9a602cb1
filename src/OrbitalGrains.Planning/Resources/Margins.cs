using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Resources;

/// <summary>A lowest charge and a highest temperature: those that a plan may reach, or those that it does.</summary>
internal readonly record struct Margins(double MinSoc, double MaxTemperatureC)
{
    // Summing the same stretch in other pieces must not turn a booking that just fitted into a breach.
    public const double Tolerance = 1e-9;

    public static Margins Physical { get; } = new(Limits.MinSoc, Limits.MaxTemperatureC);

    /// <summary>What nothing has reached yet: the start of a search for extremes.</summary>
    public static Margins Untouched { get; } = new(1, double.NegativeInfinity);

    public Margins With(Margins other) => new(Math.Min(MinSoc, other.MinSoc), Math.Max(MaxTemperatureC, other.MaxTemperatureC));

    public Margins With(BusState state) => With(new Margins(state.Soc, state.TemperatureC));

    public bool AllowsCharge(double soc) => soc >= MinSoc - Tolerance;

    public bool AllowsHeat(double temperatureC) => temperatureC <= MaxTemperatureC + Tolerance;
}

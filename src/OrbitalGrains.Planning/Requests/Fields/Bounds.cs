namespace OrbitalGrains.Planning.Requests.Fields;

/// <summary>The numbers that a field takes. The upper ends keep every sum within the planner's 64-bit fixed point.</summary>
/// <param name="Noun">What the number is, such as "a time in seconds".</param>
internal sealed record Bounds(string Noun, double Min, double Max)
{
    public const double ByteMb = 1e-6;

    /// <summary>The least value of a quantity that others are divided by.</summary>
    public const double LeastPositive = 1e-6;

    public static Bounds SizeMb { get; } = new("a size in MB", 0, 1e9);

    public static Bounds DurationS { get; } = new("a time in seconds", 0, 1e8);

    public static Bounds PowerW { get; } = new("a power in W", 0, 1e6);

    public static Bounds Share { get; } = new("a share (30% is 0.3)", 0, 1);

    public static Bounds TemperatureC { get; } = new("a temperature in °C", -273.15, 1000);

    public static Bounds Orbits { get; } = new("a number of orbits", LeastPositive, 1e6);

    /// <summary>Whether 0 is allowed too, below <see cref="Min"/>.</summary>
    public bool OrZero { get; init; }

    public bool Holds(double value) => (value >= Min && value <= Max) || (OrZero && value == 0);

    public override string ToString() => $"{(OrZero ? "0, or " : "")}{Noun} from {Wording.Number(Min)} to {Wording.Number(Max)}";
}

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>Interval arithmetic: the result holds every value that the operands can give.</summary>
internal readonly record struct Bounds(double Min, double Max)
{
    public double Middle => (Min + Max) / 2;

    public double HalfWidth => (Max - Min) / 2;

    public double Magnitude => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public static implicit operator Bounds(double value) => new(value, value);

    public static Bounds operator +(Bounds a, Bounds b) => new(a.Min + b.Min, a.Max + b.Max);

    public static Bounds operator -(Bounds a, Bounds b) => new(a.Min - b.Max, a.Max - b.Min);

    public static Bounds operator *(Bounds a, Bounds b)
    {
        var (p, q, r, s) = (a.Min * b.Min, a.Min * b.Max, a.Max * b.Min, a.Max * b.Max);
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }

    public Bounds Widen(double margin) => new(Min - margin, Max + margin);

    public Bounds AtLeast(double floor) => new(Math.Max(Min, floor), Math.Max(Max, floor));
}

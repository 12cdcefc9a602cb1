using System.Text.Json.Serialization;

namespace OrbitalGrains.Orbits.Geometry;

public readonly record struct Vec3(double X, double Y, double Z)
{
    [JsonIgnore]
    public double Length => Math.Sqrt(LengthSquared);

    [JsonIgnore]
    public double LengthSquared => Dot(this);

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator *(Vec3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);

    public static Vec3 operator *(double k, Vec3 a) => a * k;

    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The same vector in axes that have turned about Z by the angle.</summary>
    internal Vec3 InAxesTurnedBy(double angleRad)
    {
        var (sin, cos) = PortableMath.SinCos(angleRad);
        return new Vec3(X * cos + Y * sin, Y * cos - X * sin, Z);
    }
}

using System.Text.Json.Serialization;

namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A vector. The member that gives it names its frame and its unit.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    /// <summary>The Euclidean norm.</summary>
    [JsonIgnore]
    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>The norm squared, which needs no root.</summary>
    [JsonIgnore]
    public double LengthSquared => Dot(this);

    /// <summary>The sum.</summary>
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The vector scaled.</summary>
    public static Vec3 operator *(Vec3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);

    /// <summary>The vector scaled.</summary>
    public static Vec3 operator *(double k, Vec3 a) => a * k;

    /// <summary>The scalar product.</summary>
    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The same vector in axes that have turned about Z by the angle.</summary>
    internal Vec3 InAxesTurnedBy(double angleRad)
    {
        var (sin, cos) = PortableMath.SinCos(angleRad);
        return new Vec3(X * cos + Y * sin, Y * cos - X * sin, Z);
    }
}

using System.Globalization;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>A Walker constellation, written as <c>D:550:53:1584/22/17</c>.</summary>
public sealed record WalkerPattern
{
    private const double HighestAltitudeKm = 400_000;

    private WalkerPattern()
    {
    }

    /// <summary>A Star spreads its planes over 180 degrees, and a Delta over 360.</summary>
    public bool IsStar { get; private init; }

    /// <summary>The radius of every orbit less the Earth's equatorial radius.</summary>
    public double AltitudeKm { get; private init; }

    /// <summary>The same for every plane.</summary>
    public double InclinationDeg { get; private init; }

    /// <summary>The number of satellites.</summary>
    public int Total { get; private init; }

    /// <summary>The number of planes, which divides <see cref="Total"/>.</summary>
    public int Planes { get; private init; }

    /// <summary>Each plane leads the one before by this many times 360 / <see cref="Total"/> degrees.</summary>
    public int Phasing { get; private init; }

    /// <summary>Reads <c>kind:altitude_km:inclination_deg:total/planes/phasing</c>. The kind is D (Delta) or S (Star).</summary>
    /// <exception cref="FormatException">The message names the wrong part and what would be right.</exception>
    public static WalkerPattern Parse(string text)
    {
        if (text.Split(':', StringSplitOptions.TrimEntries) is not [var kind, var altitude, var inclination, var counts]
            || counts.Split('/', StringSplitOptions.TrimEntries) is not [var total, var planes, var phasing])
        {
            throw Wrong("write kind:altitude_km:inclination_deg:total/planes/phasing, such as D:550:53:1584/22/17");
        }

        var planeCount = Whole(planes, "number of planes", 1, int.MaxValue);
        var pattern = new WalkerPattern
        {
            IsStar = kind.ToUpperInvariant() switch
            {
                "D" or "DELTA" => false,
                "S" or "STAR" => true,
                _ => throw Wrong($"the kind is {Quote.Of(kind)}, and must be D (Delta) or S (Star)"),
            },
            AltitudeKm = Number(altitude, "altitude in km", Earth.AtmosphereKm, HighestAltitudeKm),
            InclinationDeg = Number(inclination, "inclination in degrees", 0, 180),
            Total = Whole(total, "total", 1, int.MaxValue),
            Planes = planeCount,
            Phasing = Whole(phasing, "phasing", 0, planeCount - 1),
        };
        return pattern.Total % planeCount == 0
            ? pattern
            : throw Wrong($"{total} satellites do not divide evenly among {planes} planes; the total must be a multiple of {planes}");

        FormatException Wrong(string why) => new($"{Quote.Of(text)} is not a Walker pattern: {why}.");

        double Number(string part, string name, double min, double max) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
                ? value
                : throw Wrong($"the {name} is {Quote.Of(part)}, and must be a number from {min} to {max}");

        int Whole(string part, string name, int min, int max) =>
            int.TryParse(part, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
                ? value
                : throw Wrong($"the {name} is {Quote.Of(part)}, and must be a whole number from {min} "
                    + (max < int.MaxValue ? $"to {max}" : "up"));
    }

    /// <summary>Plane by plane, with ids <c>walker-PLANE-SLOT</c> counted from 0.</summary>
    public IEnumerable<(string Id, DesignOrbit Orbit)> Satellites()
    {
        for (var plane = 0; plane < Planes; plane++)
        {
            var raanDeg = (IsStar ? 180.0 : 360.0) * plane / Planes;
            for (var slot = 0; slot < Total / Planes; slot++)
            {
                var anomalyDeg = 360.0 * (((long)slot * Planes + (long)plane * Phasing) % Total) / Total;
                yield return ($"walker-{plane}-{slot}", new DesignOrbit(AltitudeKm, InclinationDeg, raanDeg, MeanAnomalyDeg: anomalyDeg));
            }
        }
    }
}

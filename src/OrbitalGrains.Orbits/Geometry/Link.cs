namespace OrbitalGrains.Orbits.Geometry;

/// <summary>A link at one instant.</summary>
/// <param name="DistanceKm">The distance between the two satellites.</param>
/// <param name="Quality">The share of the full rate that the link gives; 0 where there is no link.</param>
public readonly record struct LinkSample(double DistanceKm, double Quality)
{
    /// <summary>0 where there is no link.</summary>
    public double RateMbps => Link.MaxRateMbps * Quality;

    /// <summary>The light time, and 2 ms for switching.</summary>
    public double LatencyS => Link.LatencyS(DistanceKm);
}

/// <summary>
/// The link between two satellites. It exists up to 5,000 km, while the line between them clears the Earth by 80 km. Its rate is
/// 100 Mbit/s × (1 − 0.6 × distance / 5,000 km), less 10% while either is in eclipse. Not thread-safe.
/// </summary>
public sealed class Link
{
    internal const double MaxRangeKm = 5000;
    internal const double MaxRateMbps = 100;

    private const double LightKmS = 299_792;
    private const double SwitchingS = 0.002;

    // Covers the rounding of an offset, which matters to a hop of a few bytes.
    private const double RoundingS = 1e-9;

    private readonly Trajectory _a, _b;
    private Contacts? _contacts;

    /// <summary>The link between two trajectories, in either direction.</summary>
    /// <exception cref="ArgumentException">They are on different horizons.</exception>
    public Link(Trajectory a, Trajectory b)
    {
        if (a.Horizon.Start != b.Horizon.Start || a.Horizon.DurationS != b.Horizon.DurationS)
        {
            throw new ArgumentException("Both trajectories must have the same horizon, or their offsets mean different times.", nameof(b));
        }

        (_a, _b) = (a, b);
    }

    /// <summary>The rate at a distance, whether or not there is a link.</summary>
    internal static double RateMbps(double distanceKm, bool inEclipse) => MaxRateMbps * Quality(distanceKm, inEclipse);

    internal static double LatencyS(double distanceKm) => distanceKm / LightKmS + SwitchingS;

    /// <summary>The distance and the quality at an offset.</summary>
    public LinkSample At(double offsetS)
    {
        var (here, there) = (_a.PositionTemeKm(offsetS), _b.PositionTemeKm(offsetS));
        var distanceKm = (here - there).Length;
        var exists = WithinRange.Margin(here, there) >= 0 && ClearOfAtmosphere.Margin(here, there) >= 0;
        return new LinkSample(distanceKm, exists ? Quality(distanceKm, _a.InEclipse(offsetS) || _b.InEclipse(offsetS)) : 0);
    }

    /// <summary>The first stretch of [fromS, untilS) in which the link exists throughout, cut to that range and to the horizon.</summary>
    public Interval? NextContact(double fromS, double untilS) => (_contacts ??= new Contacts(_a, _b)).Next(fromS, untilS);

    /// <summary>The megabytes that a hop inside a contact carries, after its latency is taken off. Low by 0.01% at most.</summary>
    public double CapacityMb(double startS, double endS)
    {
        var piece = RatePiece.First(_a, _b, startS);
        var lastBitS = endS - LatencyS(piece.StartDistanceKm);
        var carriedMb = 0.0;
        for (; piece.EndS < Math.Min(lastBitS, _a.Horizon.DurationS); piece = piece.Next(_a, _b))
        {
            carriedMb += piece.TotalMb;
        }

        return lastBitS > startS ? carriedMb + piece.MbUntil(Math.Min(lastBitS, piece.EndS)) : 0;
    }

    /// <summary>
    /// The inverse of <see cref="CapacityMb"/>: when a hop ends, or infinity if that is past the limit or the horizon.
    /// The limit should lie within the contact.
    /// </summary>
    internal double SendEndS(double startS, double wireMb, double limitS)
    {
        limitS = Math.Min(limitS, _a.Horizon.DurationS);
        var piece = RatePiece.First(_a, _b, startS);
        var latencyS = LatencyS(piece.StartDistanceKm);
        var leftMb = wireMb;
        for (; leftMb > piece.TotalMb; piece = piece.Next(_a, _b))
        {
            if (!(piece.EndS < limitS))
            {
                return double.PositiveInfinity;
            }

            leftMb -= piece.TotalMb;
        }

        var endS = piece.TimeOf(leftMb) + latencyS + RoundingS;
        if (endS <= limitS)
        {
            return endS;
        }

        // A hop that was sized to fill its contact must fit in it.
        return endS <= limitS + 2 * RoundingS && CapacityMb(startS, limitS) >= wireMb * (1 - 1e-9) ? limitS : double.PositiveInfinity;
    }

    private static double Quality(double distanceKm, bool inEclipse) => (1 - 0.6 * distanceKm / MaxRangeKm) * (inEclipse ? 0.9 : 1);
}

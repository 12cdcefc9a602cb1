namespace OrbitalGrains.Orbits.Geometry;

/// <param name="Quality">The share of the full rate that the link gives; 0 where there is no link.</param>
public readonly record struct LinkSample(double DistanceKm, double Quality)
{
    public double RateMbps => Link.MaxRateMbps * Quality;

    public double LatencyS => Link.LatencyS(DistanceKm);
}

/// <summary>The inter-satellite link between two trajectories on one horizon. Not thread-safe.</summary>
public sealed class Link(Trajectory a, Trajectory b)
{
    public const double MaxRangeKm = 5000;
    public const double MaxRateMbps = 100;

    private const double LightKmS = 299_792;
    private const double SwitchingS = 0.002;

    // Covers the rounding of an offset, which matters to a hop of a few bytes.
    private const double RoundingS = 1e-9;

    private Contacts? _contacts;

    /// <summary>The rate at a distance, whether or not there is a link.</summary>
    public static double RateMbps(double distanceKm, bool inEclipse) => MaxRateMbps * Quality(distanceKm, inEclipse);

    public static double LatencyS(double distanceKm) => distanceKm / LightKmS + SwitchingS;

    public LinkSample At(double offsetS)
    {
        var (here, there) = (a.PositionTemeKm(offsetS), b.PositionTemeKm(offsetS));
        var distanceKm = (here - there).Length;
        var exists = WithinRange.Margin(here, there) >= 0 && ClearOfAtmosphere.Margin(here, there) >= 0;
        return new LinkSample(distanceKm, exists ? Quality(distanceKm, a.InEclipse(offsetS) || b.InEclipse(offsetS)) : 0);
    }

    /// <summary>The first stretch of [fromS, untilS) in which the link exists throughout, cut to that range and to the horizon.</summary>
    public Interval? NextContact(double fromS, double untilS) => (_contacts ??= new Contacts(a, b)).Next(fromS, untilS);

    /// <summary>The megabytes that a hop inside a contact carries, after its latency is taken off. Low by 0.01% at most.</summary>
    public double CapacityMb(double startS, double endS)
    {
        var piece = RatePiece.First(a, b, startS);
        var lastBitS = endS - LatencyS(piece.StartDistanceKm);
        var carriedMb = 0.0;
        for (; piece.EndS < Math.Min(lastBitS, a.Horizon.DurationS); piece = piece.Next(a, b))
        {
            carriedMb += piece.TotalMb;
        }

        return lastBitS > startS ? carriedMb + piece.MbUntil(Math.Min(lastBitS, piece.EndS)) : 0;
    }

    /// <summary>
    /// The inverse of <see cref="CapacityMb"/>: when a hop ends, or infinity if that is past the limit or the horizon.
    /// The limit should lie within the contact.
    /// </summary>
    public double SendEndS(double startS, double wireMb, double limitS)
    {
        limitS = Math.Min(limitS, a.Horizon.DurationS);
        var piece = RatePiece.First(a, b, startS);
        var latencyS = LatencyS(piece.StartDistanceKm);
        var leftMb = wireMb;
        for (; leftMb > piece.TotalMb; piece = piece.Next(a, b))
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

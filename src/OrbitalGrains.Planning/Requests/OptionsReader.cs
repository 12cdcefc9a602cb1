using System.Globalization;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Requests;

internal sealed record RequestOptions(
    DateTimeOffset Start, double HorizonS, IReadOnlyList<GroundStation> Stations, double? TrackStepS, Effort Effort);

/// <summary>Reads a request's <c>options</c>: the stretch of time and the ground stations.</summary>
internal static class OptionsReader
{
    public const int MaxStations = 1000;

    private const double DefaultHours = 12;
    private const double DefaultMaskDeg = 5;
    private const int FirstYear = 1957;
    private const int LastYear = 2199;

    private static readonly Bounds TrackStepS = Bounds.DurationS with { Min = 1e-3 };
    private static readonly Bounds LatitudeDeg = new("a latitude in degrees", -90, 90);
    private static readonly Bounds LongitudeDeg = new("a longitude in degrees east", -180, 360);
    private static readonly Bounds AltitudeM = new("a height in metres", -1000, 50_000);
    private static readonly Bounds MaskDeg = new("an elevation in degrees", -10, 90);

    /// <summary>Year first only: 01/02/2026 is January in one country and February in the next.</summary>
    private static readonly string[] TimeFormats =
    [
        .. from date in (string[])["yyyy-M-d", "yyyy/M/d"]
           from time in (string[])["", "'T'H:mm", " H:mm", "'T'H:mm:ss.FFFFFFF", " H:mm:ss.FFFFFFF"]
           from zone in (string[])["K", "zz", "' UTC'", "' GMT'"]
           select date + time + zone,
        "yyyyMMdd'T'HHmmssK",
    ];

    private static readonly (string Name, double LatDeg, double LonDeg)[] DefaultStations =
    [
        ("Svalbard", 78.2, 15.4), ("Troll", -72.0, 2.5), ("Awarua", -46.5, 168.4), ("Fairbanks", 64.9, -147.9),
        ("Wallops", 37.9, -75.5), ("McMurdo", -77.9, 166.7), ("Singapore", 1.4, 103.8), ("Bahrain", 26.1, 50.5),
        ("Oregon", 43.8, -120.6), ("Cape Town", -33.9, 18.4), ("Stockholm", 59.3, 18.1), ("Sydney", -33.9, 151.2),
    ];

    public static RequestOptions Read(FieldSet fields, DateTimeOffset? now) => new(
        ReadStart(fields["start_time"], now),
        ReadHours(fields["prediction_hours"], fields.Findings.Limits.HorizonHours) * 3600,
        ReadStations(fields),
        fields["track_step_s"].Number(TrackStepS),
        fields["effort"].Word<Effort>() ?? Effort.Normal);

    public static IReadOnlyList<GroundStation> ReadStations(FieldSet fields)
    {
        var maskDeg = fields["min_elevation_deg"].Number(MaskDeg) ?? DefaultMaskDeg;
        var stations = fields["ground_stations"];
        return stations.IsGiven ? ReadStations(stations, maskDeg) : [.. DefaultStations.Select(s => DefaultStation(s, maskDeg))];
    }

    public static Site ReadSite(FieldSet fields, double defaultMaskDeg) => new(
        fields["lat", "latitude"].RequiredNumber(LatitudeDeg) ?? 0,
        fields["lon", "longitude"].RequiredNumber(LongitudeDeg) ?? 0,
        fields["alt_m"].Number(AltitudeM) ?? 0,
        fields["min_elevation_deg"].Number(MaskDeg) ?? defaultMaskDeg);

    private static double ReadHours(Field field, int most) =>
        field.Number(new("a time in hours", Bounds.LeastPositive, most)) ?? Math.Min(DefaultHours, most);

    private static DateTimeOffset ReadStart(Field field, DateTimeOffset? now)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        var text = WithoutNanoseconds(field.Scalar ?? "").ToUpperInvariant();
        if (DateTimeOffset.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, Utc, out var start)
            && start.Year is >= FirstYear and <= LastYear)
        {
            return start;
        }

        start = DateTimeOffset.FromUnixTimeSeconds(now?.ToUnixTimeSeconds() ?? 0);
        if (field.IsGiven && !field.Is("now"))
        {
            field.Refuse($"a time from {FirstYear} to {LastYear}, written like 2026-07-24T00:00:00Z (UTC unless it has an offset)");
        }
        else if (now is null)
        {
            field.Refuse("a time such as 2026-07-24T00:00:00Z, unless PlanOptions.Now is set");
        }
        else if (!field.IsGiven)
        {
            field.Findings.Warn(
                "default_start_time", $"{field.Path} is not given, so it is now: {Wording.Time(start)}. State it to repeat a result.");
        }

        return start;
    }

    /// <summary>Go and Java write nine decimals, and .NET reads seven.</summary>
    private static string WithoutNanoseconds(string time)
    {
        var decimals = time.IndexOf('.') + 1;
        var extra = decimals == 0 ? 0 : time.Skip(decimals).TakeWhile(char.IsAsciiDigit).Count() - 7;
        return extra > 0 ? time.Remove(decimals + 7, extra) : time;
    }

    private static GroundStation DefaultStation((string Name, double LatDeg, double LonDeg) place, double maskDeg) =>
        new($"gs_{place.Name.ToLowerInvariant().Replace(' ', '_')}", place.Name, new Site(place.LatDeg, place.LonDeg, 0, maskDeg));

    private static List<GroundStation> ReadStations(Field list, double maskDeg)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { Place.GroundId };
        return [.. list.List(MaxStations).Select(entry => entry.Object(ReadStation))];

        GroundStation ReadStation(FieldSet fields)
        {
            var idField = fields["id"].IsGiven || !fields["name"].IsGiven ? fields["id"] : fields["name"];
            var id = idField.Required("a name for the station").Id();
            if (id is not null && !taken.Add(id))
            {
                idField.Refuse($"unique among the stations, and not \"{Place.GroundId}\"");
            }

            fields.BelongTo("station", id);
            return new(id ?? "", fields["name"].Text() ?? id ?? "", ReadSite(fields, maskDeg), fields["antennas"].Count(1) ?? 1);
        }
    }
}

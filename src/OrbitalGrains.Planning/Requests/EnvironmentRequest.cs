using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <param name="TrackStepS">Null where no track is asked for.</param>
internal sealed record ResolvedEnvironment(Theatre Theatre, double? TrackStepS, IReadOnlyList<Warning> Warnings);

/// <summary>A request for a fleet's windows, passes and tracks. It is read like a <see cref="PlanRequest"/>, less the job.</summary>
internal sealed class EnvironmentRequest
{
    private readonly Findings _findings;
    private readonly Field _options;
    private TheatreEntry _theatre;

    private EnvironmentRequest(FieldSet fields, DateTimeOffset now)
    {
        _findings = fields.Findings;
        _theatre = TheatreEntry.Read(fields, now, defaultFleetIds: null);
        fields.Allow("custom_job", "preset_id", "policy", "security", "run");
        _options = fields["options"];
    }

    /// <inheritdoc cref="PlanRequest.Start"/>
    public DateTimeOffset Start => _theatre.Options.Start;

    /// <inheritdoc cref="PlanRequest.CatalogNumbers"/>
    public IReadOnlyCollection<long> CatalogNumbers => _theatre.CatalogNumbers;

    /// <inheritdoc cref="PlanRequest.FleetId"/>
    public string? FleetId => _theatre.FleetId;

    /// <exception cref="RequestException">The body is not a JSON object. Other faults wait for <see cref="Resolve"/>.</exception>
    public static EnvironmentRequest Read(ReadOnlySpan<byte> body, DateTimeOffset now, RequestLimits? limits = null) =>
        JsonBody.Parse(body, limits).Object(fields => new EnvironmentRequest(fields, now));

    /// <inheritdoc cref="PlanRequest.UseFleet"/>
    public void UseFleet(IReadOnlyList<LiveMember>? members) => _theatre = _theatre.With(members);

    /// <inheritdoc cref="PlanRequest.Resolve"/>
    public ResolvedEnvironment Resolve(Func<long, ElementSet?> catalog)
    {
        var findings = _findings.Copy();
        var fleet = _theatre.ResolveFleet(catalog, NamedFleet.ImportAdvice, findings);
        CheckSize(_options with { Findings = findings });
        findings.ThrowIfFaulty();
        return new(_theatre.WithoutDecayed(fleet.Satellites, findings).Theatre, _theatre.Options.TrackStepS, findings.Warnings);
    }

    private void CheckSize(Field field)
    {
        var (options, satellites, limits) = (_theatre.Options, _theatre.Fleet.Count, _findings.Limits);
        if (satellites * (Math.Floor(options.HorizonS / options.TrackStepS ?? -1) + 1) is var points && points > limits.TrackPoints)
        {
            field.Inner("track_step_s").Fault(
                $"is {options.TrackStepS}, which gives {points} track points; take a longer step, or fewer hours or satellites, "
                + $"to keep to {limits.TrackPoints}, the limit track_points.");
        }

        var sites = Math.Max(JobSize.LeastSites, options.Stations.Count);
        if ((double)satellites * sites * options.HorizonS / 3600 is var work && work > limits.SatelliteSiteHours)
        {
            field.Inner("prediction_hours").Fault(
                $"times the satellites and the stations is {work:0}; ask for fewer of them, "
                + $"to keep to {limits.SatelliteSiteHours}, the limit satellite_site_hours.");
        }
    }
}

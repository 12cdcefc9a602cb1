using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>The part that plan and environment requests share: a fleet as it was written, and the options.</summary>
internal sealed record TheatreEntry(IReadOnlyList<FleetEntry> Fleet, RequestOptions Options)
{
    public IReadOnlyCollection<long> CatalogNumbers => [.. Fleet.Select(entry => entry.CatalogNumber).OfType<long>().Distinct()];

    /// <summary>The live fleet that the request names in place of satellites.</summary>
    public string? FleetId { get; private init; }

    private Field FleetIdField { get; init; }

    public static TheatreEntry Read(FieldSet request, DateTimeOffset? now, IReadOnlyList<string>? defaultFleetIds)
    {
        var options = request["options"].Object(fields => OptionsReader.Read(fields, now));
        var fleet = FleetReader.Read(request, options.Start, defaultFleetIds);
        return new(fleet, options) { FleetIdField = request["fleet_id"], FleetId = fleet.Count == 0 ? request["fleet_id"].Id() : null };
    }

    /// <summary>The same with the members of the fleet that <see cref="FleetId"/> names.</summary>
    public TheatreEntry With(IReadOnlyList<LiveMember>? members) => members is null ? this : this with
    {
        Fleet =
        [
            .. members.Select(member => new FleetEntry(FleetIdField, member.Satellite.Id, member.Satellite.Bus)
            {
                Name = member.Satellite.Name,
                Elements = member.Satellite.Elements,
                CatalogNumber = member.CatalogNumber,
                IsRelay = member.Satellite.IsRelay,
                Autonomy = member.Satellite.Autonomy,
            }),
        ],
    };

    public NamedFleet ResolveFleet(Func<long, ElementSet?> catalog, string importAdvice, Findings findings)
    {
        if (FleetId is not null && Fleet.Count == 0)
        {
            (FleetIdField with { Findings = findings }).Refuse(
                "the id of a live fleet. Send the fleet itself, as fleet, satellite_ids or walker, or set it with PUT /v1/fleets/{id}");
        }

        // A hop names its ends by id alone.
        var stationIds = Options.Stations.Select(station => station.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in Fleet.Where(entry => stationIds.Contains(entry.Id)))
        {
            (entry.Source with { Findings = findings }).Fault(
                $"has the id {Wording.Quote(entry.Id)}, and so has a ground station. Rename one of the two.");
        }

        return NamedFleet.Resolve(Fleet, Options.Start, catalog, findings, importAdvice);
    }

    /// <summary>The theatre of the satellites that last, and for each of the others, by id, a clause that says when it decays.</summary>
    /// <exception cref="PlanningException">None lasts.</exception>
    public (Theatre Theatre, IReadOnlyDictionary<string, string> Decayed) WithoutDecayed(IReadOnlyList<Satellite> fleet, Findings findings)
    {
        var horizon = new Horizon(Options.Start, Options.HorizonS);
        var decayed = new OrderedDictionary<string, string>();
        foreach (var satellite in fleet)
        {
            if (Decay.Find(satellite.Elements, horizon) is { } report)
            {
                decayed[satellite.Id] = $"satellite {Wording.Quote(satellite.Id)} {report.Reason}";
            }
        }

        if (decayed.Count == fleet.Count)
        {
            throw new PlanningException(
                $"The whole fleet has decayed by the end of the horizon: {decayed.GetAt(0).Value}. Use newer "
                + "elements, or an earlier start_time.");
        }

        if (decayed.Count > 0)
        {
            findings.Warn("decayed", $"Left out of the fleet as decayed: {Wording.List(decayed.Keys)}; {decayed.GetAt(0).Value}.");
        }

        return (new Theatre(Options.Start, Options.HorizonS, [.. fleet.Where(s => !decayed.ContainsKey(s.Id))], Options.Stations), decayed);
    }
}

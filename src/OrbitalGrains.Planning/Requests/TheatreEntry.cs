using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>The part that plan and environment requests share: a fleet as it was written, and the options.</summary>
internal sealed record TheatreEntry(IReadOnlyList<FleetEntry> Fleet, RequestOptions Options)
{
    public IReadOnlyCollection<long> CatalogNumbers { get; } = [.. Fleet.Select(entry => entry.CatalogNumber).OfType<long>().Distinct()];

    public static TheatreEntry Read(FieldSet request, DateTimeOffset now, IReadOnlyList<string>? defaultFleetIds)
    {
        var options = request["options"].Object(fields => OptionsReader.Read(fields, now));
        var fleet = FleetReader.Read(request, options.Start, defaultFleetIds);

        // A hop names its ends by id alone.
        var stationIds = options.Stations.Select(station => station.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in fleet.Where(entry => stationIds.Contains(entry.Id)))
        {
            entry.Source.Fault($"has the id {Wording.Quote(entry.Id)}, and so has a ground station. Rename one of the two.");
        }

        return new(fleet, options);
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

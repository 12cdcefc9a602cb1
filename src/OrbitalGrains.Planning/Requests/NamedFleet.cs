using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>A fleet with its elements and names filled in from the catalogue, and its conditions checked.</summary>
/// <param name="Roster">In the order of the entries.</param>
/// <param name="Satellites">One for each entry, unless there is a fault.</param>
internal sealed record NamedFleet(IReadOnlyList<FleetEntry> Entries, Roster Roster, IReadOnlyList<Satellite> Satellites)
{
    public const string ImportAdvice =
        "Import them with POST /v1/catalog or `orbital catalog import FILE`, pass --elements FILE to `orbital run` or `orbital plan`";

    private const double StaleAfterDays = 14;

    public static NamedFleet Resolve(
        IReadOnlyList<FleetEntry> given,
        DateTimeOffset start,
        Func<long, ElementSet?> catalog,
        Findings findings,
        string importAdvice = ImportAdvice)
    {
        var entries = given.Select(entry => Complete(entry with { Source = entry.Source with { Findings = findings } }, start, catalog))
            .ToList();
        if (entries.FindAll(e => e is { CatalogNumber: not null, Elements: null }) is [var first, ..] unknown)
        {
            var ids = Wording.List(unknown.ConvertAll(e => e.Id), most: 50);
            findings.Fault(
                first.Source.Path,
                $"The catalogue has no elements for satellite {ids} ({first.Source.Path}). {importAdvice}, "
                + "or give a fleet entry a tle or an orbit.");
        }

        var roster = new Roster(entries.Select(e => (e.Id, e.Name!)));
        PeerCheck.OfFleet(roster, entries.ConvertAll(e => (e.Source, e.Autonomy)));
        return new(entries, roster, [.. entries.Where(e => e.Elements is not null).Select(e => SatelliteOf(e, roster))]);
    }

    private static Satellite SatelliteOf(FleetEntry entry, Roster roster)
    {
        var conditions = entry.Autonomy.Conditions.Select(condition => condition with { Peer = roster.Spelling(condition.Peer) });
        return new(entry.Id, entry.Name!, entry.Elements!, entry.Bus ?? Bus.Microsat)
        {
            IsRelay = entry.IsRelay,
            Autonomy = entry.Autonomy with { Conditions = [.. conditions] },
        };
    }

    private static FleetEntry Complete(FleetEntry entry, DateTimeOffset start, Func<long, ElementSet?> catalog)
    {
        var elements = entry.CatalogNumber is { } number
            ? catalog(number) ?? Nominal(number, start, entry.Source.Findings)
            : entry.Elements;
        if ((start - elements?.Epoch)?.Duration().TotalDays is > StaleAfterDays and var days)
        {
            entry.Source.Findings.Warn("stale_elements", "", () =>
                $"The elements of satellite {Wording.Quote(entry.Id)} are of {Wording.Time(elements!.Epoch)}, "
                + $"{days:0.#} days from start_time, so its passes and eclipses may be minutes off. Use elements nearer the start.");
        }

        return entry with { Elements = elements, Name = entry.Name ?? elements?.Name ?? entry.Id };
    }

    private static ElementSet? Nominal(long number, DateTimeOffset start, Findings findings)
    {
        var elements = NominalOrbits.Find(number, start);
        if (elements is not null)
        {
            findings.Warn("nominal_orbit", $"{number}", () =>
                $"The catalogue has no elements for satellite {number}, so a nominal orbit at its published altitude "
                + "and inclination stands in. Its passes are not the real ones: import elements for those.");
        }

        return elements;
    }
}

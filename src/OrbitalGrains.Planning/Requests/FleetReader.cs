using System.Globalization;
using System.Text.Json;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests.Fields;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Requests;

/// <summary>A satellite as a request gives it. Unless it is faulty, it has either elements or a number to look them up by.</summary>
/// <param name="Bus">Null where neither it nor the request states one.</param>
internal sealed record FleetEntry(Field Source, string Id, Bus? Bus)
{
    public string? Name { get; init; }

    public ElementSet? Elements { get; init; }

    public long? CatalogNumber { get; init; }

    public bool IsRelay { get; init; }

    public Autonomy Autonomy { get; init; } = Autonomy.Default;
}

/// <summary>Reads a fleet in any of its forms. <see cref="NamedFleet"/> then completes it from the catalogue.</summary>
internal static class FleetReader
{
    public const int MaxSatellites = 20_000;

    /// <param name="epoch">The epoch of orbits on paper.</param>
    /// <returns>No entry for a <c>fleet_id</c>: only a service knows that fleet.</returns>
    public static IReadOnlyList<FleetEntry> Read(FieldSet request, DateTimeOffset epoch, IReadOnlyList<string>? defaultIds)
    {
        var bus = BusReader.Read(request["bus"]);
        var (form, field) = request.OneOf("satellite_id", "satellite_ids", "fleet", "walker", "fleet_id");
        switch (form)
        {
            case "walker":
                return ReadWalker(field, bus, epoch);
            case "fleet_id":
                request["bus"].Ignore("the satellites of a live fleet have their own");
                return [];
            case not null:
                return ReadList(field, bus, epoch);
            case null when defaultIds is { Count: > 0 }:
                return ReadList(
                    request["satellite_ids"] with { Value = JsonSerializer.SerializeToElement(defaultIds.Distinct()) }, bus, epoch);
            default:
                request["satellite_id"].Refuse(
                    "a catalogue number such as 25544, unless the fleet is given as satellite_ids, fleet or walker");
                return [];
        }
    }

    /// <summary>Reads a list whose entries are ids or objects. No id is in the result twice.</summary>
    /// <param name="bus">The bus of the entries that state none.</param>
    public static IReadOnlyList<FleetEntry> ReadList(Field list, Bus? bus, DateTimeOffset epoch)
    {
        var faultsBefore = list.Findings.FaultCount;
        var fleet = new OrderedDictionary<string, FleetEntry>(StringComparer.OrdinalIgnoreCase);
        foreach (var item in list.List(list.Findings.Limits.Satellites))
        {
            if ((item.IsObject ? item.Object(fields => ReadEntry(fields, bus, epoch)) : FromCatalog(item, item, bus)) is not { } entry)
            {
                continue;
            }

            if (entry.Id.Equals(Place.GroundId, StringComparison.OrdinalIgnoreCase))
            {
                item.Fault($"has the id {Wording.Quote(entry.Id)}, which a plan keeps for the ground. Give it another.");
            }
            else if (!fleet.TryAdd(entry.Id, entry))
            {
                Repeated(item, fleet[entry.Id]);
            }
        }

        if (fleet.Count == 0 && list.Findings.FaultCount == faultsBefore)
        {
            list.Refuse("a list of one or more satellites");
        }

        return [.. fleet.Values];
    }

    /// <summary>An id that is merely listed again says nothing new; two entries might disagree.</summary>
    private static void Repeated(Field item, FleetEntry first)
    {
        var clause = $"has the id {Wording.Quote(first.Id)}, as {first.Source.Path} has.";
        if (item.IsObject)
        {
            item.Fault($"{clause} Give each satellite its own.");
        }
        else
        {
            item.Findings.Warn("repeated_satellite", $"{item.Label} {clause} It counts once.");
        }
    }

    private static FleetEntry? ReadEntry(FieldSet fields, Bus? fleetBus, DateTimeOffset epoch)
    {
        var (idField, name) = (fields["satellite_id", "norad_id"], fields["name"].Text());
        var (form, _) = fields.OneOf("tle", "orbit");
        fields.BelongTo("satellite", name ?? idField.Scalar);
        idField = name is null ? idField : idField with { Subject = fields.Self.Subject };
        var bus = BusReader.Read(fields["bus"]) ?? fleetBus;
        var (isRelay, autonomy) = (fields["role"].Text() is not null && fields["role"].Is("relay"), AutonomyReader.Read(fields));

        FleetEntry? entry;
        if (form is null)
        {
            entry = FromCatalog(fields.Self, idField.Required("a catalogue number, unless the entry has a tle or an orbit"), bus);
        }
        else
        {
            var elements = form == "tle" ? OrbitReader.ReadTle(fields[form]) : fields[form].Object(o => OrbitReader.ReadDesign(o, epoch));
            var id = idField.IsGiven ? idField.Id()
                : form == "tle" ? elements?.CatalogNumber.ToString(CultureInfo.InvariantCulture)
                : (name is null ? idField.Required("an id for the satellite") : fields["name"]).Id();
            entry = id is null ? null : new FleetEntry(fields.Self, Roster.PlainId(id), bus) { Elements = elements };
        }

        return entry is null ? null : entry with { Name = name, IsRelay = isRelay, Autonomy = autonomy };
    }

    private static FleetEntry? FromCatalog(Field source, Field idField, Bus? bus)
    {
        if (idField.Id() is not { } word)
        {
            return null;
        }

        if (CatalogNumbers.Read(word) is { } number)
        {
            return new FleetEntry(source, number.ToString(CultureInfo.InvariantCulture), bus) { CatalogNumber = number };
        }

        idField.Refuse("a catalogue number of up to nine digits, such as 25544 or A0001, unless its fleet entry has a tle or an orbit");
        return new FleetEntry(source, Roster.PlainId(word), bus);
    }

    private static List<FleetEntry> ReadWalker(Field field, Bus? bus, DateTimeOffset epoch)
    {
        try
        {
            var pattern = WalkerPattern.Parse(field.Scalar ?? field.Value.GetRawText());
            if (pattern.Total <= field.Findings.Limits.Satellites)
            {
                return [.. pattern.Satellites().Select(s => new FleetEntry(field, s.Id, bus) { Elements = s.Orbit.ToElements(epoch) })];
            }

            field.Refuse($"a pattern of at most {field.Findings.Limits.Satellites} satellites");
        }
        catch (FormatException error)
        {
            field.Fault($"cannot be read. {error.Message}");
        }

        return [];
    }
}

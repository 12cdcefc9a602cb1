using System.Text.Json;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Fleets.Requests;

/// <summary>A fleet file. It is read in two stages, so that the caller can fetch elements between them.</summary>
internal sealed class FleetRequest
{
    private readonly IReadOnlyList<FleetEntry> _entries;
    private readonly IReadOnlyList<GroundStation> _stations;
    private readonly Findings _findings;

    private FleetRequest(FieldSet fields, DateTimeOffset epoch)
    {
        _findings = fields.Findings;
        _stations = OptionsReader.ReadStations(fields);
        if (fields.OneOf("fleet", "satellite_ids", "satellite_id", "walker").Name is null)
        {
            fields["fleet"].Refuse("a list of satellites. In TOML, give each a table such as [Camera.One]");
            _entries = [];
        }
        else
        {
            _entries = FleetReader.Read(fields, epoch, defaultIds: null);
        }
    }

    public IReadOnlyCollection<long> CatalogNumbers => [.. _entries.Select(entry => entry.CatalogNumber).OfType<long>()];

    /// <summary>A fleet's id has to come back the same from a route and from a <c>fleet_id</c>.</summary>
    /// <exception cref="RequestException">It would not.</exception>
    public static string ValidId(string id)
    {
        var field = new Field(new Findings(), "id", JsonSerializer.SerializeToElement(id), "of the fleet");
        if (field.Id() is { } read && (read != id || id is "." or ".." || id.AsSpan().IndexOfAny('/', '%') >= 0))
        {
            field.Refuse("a name with no / or %, no space at either end, and more than dots");
        }

        field.Findings.ThrowIfFaulty();
        return id;
    }

    /// <param name="epoch">The epoch of orbits on paper.</param>
    /// <exception cref="RequestException">The body is neither JSON nor TOML. Other faults wait for <see cref="Resolve"/>.</exception>
    public static FleetRequest Read(ReadOnlySpan<byte> body, DateTimeOffset epoch, RequestLimits? limits = null) =>
        FleetFile.Parse(body, limits).Object(fields => new FleetRequest(fields, epoch));

    /// <exception cref="RequestException">The file has faults.</exception>
    public (FleetDefinition Fleet, IReadOnlyList<Warning> Warnings) Resolve(Func<long, ElementSet?> catalog, DateTimeOffset now)
    {
        var findings = _findings.Copy();
        var fleet = NamedFleet.Resolve(_entries, now, catalog, findings);
        findings.ThrowIfFaulty();
        var members = fleet.Satellites.Zip(fleet.Entries, (satellite, entry) => new LiveMember(satellite, entry.CatalogNumber));
        return (new([.. members], _stations), findings.Warnings);
    }
}

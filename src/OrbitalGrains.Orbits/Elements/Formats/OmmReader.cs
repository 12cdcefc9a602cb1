using System.Text.RegularExpressions;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>Turns the OMM records of one file into element sets.</summary>
internal sealed partial class OmmReader(string fileText, ReadLog log)
{
    private static readonly string[] Required =
        ["NORAD_CAT_ID", "EPOCH", "MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY"];

    // CelesTrak's JSON and CSV leave these out, since they never vary.
    private static readonly (string Keyword, string[] Allowed)[] Conventions =
    [
        ("MEAN_ELEMENT_THEORY", ["SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4"]),
        ("CENTER_NAME", ["EARTH"]),
        ("REF_FRAME", ["TEME"]),
        ("TIME_SYSTEM", ["UTC"]),
    ];

    private readonly EpochReader _epochs = new(fileText);

    public void Read(IEnumerable<OmmRecord> records)
    {
        foreach (var record in records.TakeWhile(_ => !log.HasGivenUp))
        {
            log.Add(record.Line, warnings => ToElements(record, warnings));
        }
    }

    private ElementSet ToElements(OmmRecord record, List<ElementWarning> warnings)
    {
        RequireSgp4Elements(record);
        double Real(string keyword, string? unit = null) => record[keyword] is { } text ? OmmNumber.Real(keyword, text, unit) : 0;
        int Whole(string keyword) => record[keyword] is { } text ? OmmNumber.Whole(keyword, text) : 0;

        var elements = ElementRules.Checked(new ElementSet
        {
            CatalogNumber = ElementRules.CatalogNumber(OmmNumber.BareDigits("NORAD_CAT_ID", record["NORAD_CAT_ID"]!)),
            Name = record["OBJECT_NAME"],
            ObjectId = record["OBJECT_ID"],
            Epoch = _epochs.Read(record["EPOCH"]!, record.IsTableRow, warnings),
            MeanMotionRevPerDay = Real("MEAN_MOTION", "rev/day"),
            Eccentricity = Real("ECCENTRICITY"),
            InclinationDeg = Real("INCLINATION", "deg"),
            RaanDeg = Real("RA_OF_ASC_NODE", "deg"),
            ArgPerigeeDeg = Real("ARG_OF_PERICENTER", "deg"),
            MeanAnomalyDeg = Real("MEAN_ANOMALY", "deg"),
            EphemerisType = Whole("EPHEMERIS_TYPE"),
            Classification = record["CLASSIFICATION_TYPE"]?.ToUpperInvariant() ?? "U",
            ElementSetNumber = Whole("ELEMENT_SET_NO"),
            RevolutionsAtEpoch = Whole("REV_AT_EPOCH"),
            BStar = Real("BSTAR", "1/ER"),
            MeanMotionDot = Real("MEAN_MOTION_DOT"),
            MeanMotionDdot = Real("MEAN_MOTION_DDOT"),
        });

        if (record["BSTAR"] is null)
        {
            warnings.Add(new ElementWarning("no_drag", $"{elements.CatalogNumber} has no BSTAR, so it is propagated with no drag."));
        }

        if (record.IsTableRow && RoundedKeyword(record) is { } rounded)
        {
            warnings.Add(new ElementWarning(
                "rounded_number",
                $"{rounded} is {Quote.Of(record[rounded]!)}, which looks rounded by a spreadsheet. Import the file as it was downloaded."));
        }

        return elements;
    }

    private static void RequireSgp4Elements(OmmRecord record)
    {
        if (record.Fault is not null)
        {
            throw new ElementFormatException(record.Fault);
        }

        foreach (var (keyword, allowed) in Conventions)
        {
            if (record[keyword] is { } value && !allowed.Contains(value, StringComparer.OrdinalIgnoreCase))
            {
                throw ElementRules.Wrong(keyword, value, $"{allowed[0]}: SGP4 would give wrong positions from these elements");
            }
        }

        if (Required.Where(keyword => record[keyword] is null).ToArray() is [_, ..] missing)
        {
            throw new ElementFormatException($"The record has no value for {string.Join(", ", missing)}.");
        }
    }

    private static string? RoundedKeyword(OmmRecord record) =>
        FewDecimals().IsMatch(record["MEAN_MOTION"]!) ? "MEAN_MOTION"
        : SpreadsheetExponent().IsMatch(record["BSTAR"] ?? "") ? "BSTAR"
        : null;

    [GeneratedRegex("^[0-9]+(?:[.,][0-9]{1,3})?$")]
    private static partial Regex FewDecimals();

    // Excel shows a number that it read with an exponent to three digits, and saves what it shows.
    [GeneratedRegex("^-?[1-9][.,][0-9]{2}E-[0-9]{2}$")]
    private static partial Regex SpreadsheetExponent();
}

using System.Globalization;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>What elements must obey, whatever format they came in.</summary>
internal static class ElementRules
{
    private const int LongestText = 200;

    public static ElementSet Checked(ElementSet elements)
    {
        var revPerDay = elements.MeanMotionRevPerDay;
        Require(revPerDay is > 0 and <= 20, "MEAN_MOTION", revPerDay, "above 0 and at most 20 rev/day");
        Require(elements.Eccentricity is >= 0 and < 1, "ECCENTRICITY", elements.Eccentricity, "at least 0 and below 1");
        Require(elements.InclinationDeg is >= 0 and <= 180, "INCLINATION", elements.InclinationDeg, "from 0 to 180 degrees");
        RequireAngle("RA_OF_ASC_NODE", elements.RaanDeg);
        RequireAngle("ARG_OF_PERICENTER", elements.ArgPerigeeDeg);
        RequireAngle("MEAN_ANOMALY", elements.MeanAnomalyDeg);
        Require(Math.Abs(elements.BStar) <= 100, "BSTAR", elements.BStar, "from -100 to 100");
        Require(elements.Epoch.Year is >= 1957 and < 2200, "the year of EPOCH", elements.Epoch.Year, "from 1957 to 2199");

        // Types 1 to 3 are old labels on ordinary element sets. Type 4 is SGP4-XP, whose fields mean other things.
        Require(elements.EphemerisType <= 3, "EPHEMERIS_TYPE", elements.EphemerisType, "0 (SGP4): this type belongs to another theory");
        RequireShort("OBJECT_NAME", elements.Name);
        RequireShort("OBJECT_ID", elements.ObjectId);
        RequireShort("CLASSIFICATION_TYPE", elements.Classification);
        return elements;
    }

    public static long CatalogNumber(string text) =>
        CatalogNumbers.Read(text) ?? throw Wrong("NORAD_CAT_ID", text, "a catalogue number of up to nine digits, or Alpha-5 such as A0001");

    public static ElementFormatException Wrong(string field, string value, string expected) =>
        new($"{field} is {Quote.Of(value)}, and must be {expected}.");

    private static void RequireShort(string field, string? text)
    {
        if (text?.Length > LongestText)
        {
            throw Wrong(field, text, $"at most {LongestText} characters");
        }
    }

    private static void RequireAngle(string field, double degrees) =>
        Require(Math.Abs(degrees) <= 360, field, degrees, "within 360 degrees");

    private static void Require(bool holds, string field, double value, string expected)
    {
        if (!holds)
        {
            throw Wrong(field, value.ToString(CultureInfo.InvariantCulture), expected);
        }
    }
}

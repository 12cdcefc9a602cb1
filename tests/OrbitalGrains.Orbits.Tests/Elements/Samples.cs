using System.Text;
using System.Text.Json;
using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Orbits.Tests.Elements;

/// <summary>One made-up satellite in each of the five formats.</summary>
internal static class Samples
{
    public const string Line1 = "1 70123U 24005AB  24031.24981481 -.00000614  12345-6  19181-4 0  9998";
    public const string Line2 = "2 70123  51.6439  72.5713 0001646 123.4001  50.7130 15.49187914  6085";
    public const string Epoch = "2024-01-31T05:59:43.999584";

    public static readonly ElementSet Expected = new()
    {
        Name = "TEST CRAFT",
        ObjectId = "2024-005AB",
        Epoch = new DateTimeOffset(2024, 1, 31, 5, 59, 43, 999, 584, TimeSpan.Zero),
        MeanMotionRevPerDay = 15.49187914,
        Eccentricity = 0.0001646,
        InclinationDeg = 51.6439,
        RaanDeg = 72.5713,
        ArgPerigeeDeg = 123.4001,
        MeanAnomalyDeg = 50.713,
        CatalogNumber = 70123,
        ElementSetNumber = 999,
        RevolutionsAtEpoch = 608,
        BStar = 0.19181e-4,
        MeanMotionDot = -0.00000614,
        MeanMotionDdot = 0.12345e-6,
    };

    private static readonly (string Key, string Value)[] Fields =
    [
        ("OBJECT_NAME", "TEST CRAFT"), ("OBJECT_ID", "2024-005AB"), ("EPOCH", Epoch), ("MEAN_MOTION", "15.49187914"),
        ("ECCENTRICITY", ".0001646"), ("INCLINATION", "51.6439"), ("RA_OF_ASC_NODE", "72.5713"), ("ARG_OF_PERICENTER", "123.4001"),
        ("MEAN_ANOMALY", "50.7130"), ("EPHEMERIS_TYPE", "0"), ("CLASSIFICATION_TYPE", "U"), ("NORAD_CAT_ID", "70123"),
        ("ELEMENT_SET_NO", "999"), ("REV_AT_EPOCH", "608"), ("BSTAR", ".19181E-4"), ("MEAN_MOTION_DOT", "-.614E-5"),
        ("MEAN_MOTION_DDOT", ".12345E-6"),
    ];

    public static string[] Formats => ["tle", "json", "csv", "xml", "kvn"];

    public static TheoryData<string> EachFormat => [.. Formats];

    public static string In(string format) => format switch
    {
        "tle" => $"TEST CRAFT\n{Line1}\n{Line2}\n",
        "json" => $"[\n{JsonSerializer.Serialize(Fields.ToDictionary())}\n]\n",
        "csv" => $"{string.Join(',', Fields.Select(f => f.Key))}\n{string.Join(',', Fields.Select(f => f.Value))}\n",
        "xml" => $"<?xml version=\"1.0\"?>\n<ndm><omm>\n"
            + $"{string.Concat(Fields.Select(f => $"<{f.Key}>{f.Value}</{f.Key}>"))}\n</omm></ndm>\n",
        _ => $"CCSDS_OMM_VERS = 2.0\n{string.Concat(Fields.Select(f => $"{f.Key} = {f.Value}\n"))}",
    };

    public static ElementFileContent Read(string text) => ElementFile.Read(Encoding.UTF8.GetBytes(text));

    public static void AssertReadsClean(ElementFileContent content)
    {
        Assert.Empty(content.Skipped);
        Assert.Empty(content.Warnings);
        Assert.Equal(Expected, Assert.Single(content.Elements));
    }

    public static void AssertRefused(ElementFileContent content, params string[] mentions)
    {
        Assert.Empty(content.Elements);
        var reason = Assert.Single(content.Skipped).Reason;
        Assert.All(mentions, mention => Assert.Contains(mention, reason));
    }
}

using System.Text.Json;
using OrbitalGrains.Orbits.Elements;
using static OrbitalGrains.Orbits.Tests.Elements.Samples;

namespace OrbitalGrains.Orbits.Tests.Elements;

public sealed class OmmTests
{
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    [Fact]
    public void Elements_are_written_as_OMM_and_come_back_whole()
    {
        var elements = Expected with { Epoch = Expected.Epoch.AddTicks(3).ToOffset(TimeSpan.FromHours(2)), RaanDeg = 1.0 / 3 };

        var json = JsonSerializer.Serialize(elements, SnakeCase);

        Assert.Contains($"\"EPOCH\":\"{Epoch}\",\"MEAN_MOTION\":15.49187914,", json);
        Assert.Equal(elements, JsonSerializer.Deserialize<ElementSet>(json, SnakeCase));
        Assert.Equal(elements, Assert.Single(Read(json).Elements));
    }

    [Theory]
    [InlineData("csv", ",", "\t")]
    [InlineData("csv", ",", " , ")]
    [InlineData("csv", "OBJECT_NAME", "sep=,\nMy satellites\n,,,\nObject name")]
    [InlineData("csv", "70123", "\"70,123\"")]
    [InlineData("csv", "70123", "70123.0")]
    [InlineData("csv", "E-6\n", "E-6,\n,,,,\n")]
    [InlineData("json", "[", "// mine\n[")]
    [InlineData("json", "}", ", \"DECAY_DATE\": NaN, \"extra\": {\"a\": [1]},}")]
    [InlineData("json", "MEAN_ANOMALY", "meanAnomaly")]
    [InlineData("kvn", "51.6439", "51.6439 [deg]\nCOMMENT EPOCH = later")]
    [InlineData("kvn", "CCSDS_OMM_VERS = 2.0", "ref_frame = teme")]
    [InlineData("xml", "<INCLINATION>", "<INCLINATION units=\"deg\">")]
    [InlineData("xml", "<ndm>", "<ndm xmlns=\"urn:ccsds:schema:ndmxml\">")]
    public void Another_spelling_reads_the_same(string format, string usual, string other) =>
        AssertReadsClean(Read(In(format).Replace(usual, other)));

    [Fact]
    public void Semicolons_and_decimal_commas_read_the_same() => AssertReadsClean(Read(In("csv").Replace(',', ';').Replace('.', ',')));

    [Theory]
    [InlineData("2024-01-31 05:59:43.999584Z")]
    [InlineData("2024-031T05:59:43.999584")]
    [InlineData("2024-01-30T23:29:43.999584-06:30")]
    [InlineData("2024/01/31 5:59:43.999584 UTC")]
    [InlineData("31/01/2024 05:59:43.999584")]
    [InlineData("1/31/2024 5:59:43.999584 AM")]
    [InlineData("31.01.2024 05:59:43,999584")]
    [InlineData("31 Jan 2024 05:59:43.999584")]
    public void An_epoch_that_can_mean_one_thing_is_read(string epoch) => AssertReadsClean(Read(In("csv").Replace(Epoch, $"\"{epoch}\"")));

    [Theory]
    [InlineData("59:44.0", "spreadsheet")]
    [InlineData("45322.24981", "spreadsheet")]
    [InlineData("2024-01-31", "time of day")]
    [InlineData("1/31/2024 5:59", "seconds")]
    [InlineData("01/02/2024 05:59:44", "2024-02-01 or 2024-01-02")]
    [InlineData("01/02/24 05:59:44", "four-digit year")]
    [InlineData("2023-366T05:59:44", "exist")]
    public void An_epoch_that_lost_a_part_or_can_mean_two_things_is_refused(string epoch, string mention) =>
        AssertRefused(Read(In("csv").Replace(Epoch, epoch)), "EPOCH", epoch, mention);

    [Fact]
    public void The_other_dates_of_a_file_settle_the_order_of_day_and_month()
    {
        var content = Read(In("csv").Replace(Epoch, "01/02/2024 05:59:44.5") + In("csv").Replace(Epoch, "31/01/2024 05:59:44.5"));

        Assert.Equal([2, 1], content.Elements.Select(elements => elements.Epoch.Month));
        Assert.Equal("date_order", Assert.Single(content.Warnings).Code);
    }

    [Theory]
    [InlineData(".999584", "", "rounded_epoch")]
    [InlineData("15.49187914", "15.49", "rounded_number")]
    [InlineData(".19181E-4", "1.92E-05", "rounded_number")]
    [InlineData(".19181E-4", "", "no_drag")]
    public void A_value_that_a_spreadsheet_has_dulled_gives_a_warning(string full, string dulled, string code)
    {
        var content = Read(In("csv").Replace(full, dulled));

        Assert.Single(content.Elements);
        Assert.Equal(code, Assert.Single(content.Warnings).Code);
    }

    [Theory]
    [InlineData("kvn", "BSTAR", "REF_FRAME = EME2000\nBSTAR", "EME2000")]
    [InlineData("kvn", "BSTAR", "TIME_SYSTEM = TAI\nBSTAR", "TAI")]
    [InlineData("kvn", "BSTAR", "CENTER_NAME = MARS\nBSTAR", "MARS")]
    [InlineData("kvn", "BSTAR", "MEAN_ELEMENT_THEORY = SGP4-XP\nBSTAR", "SGP4-XP")]
    [InlineData("kvn", "BSTAR", "INCLINATION = 3\nBSTAR", "twice")]
    [InlineData("kvn", "51.6439", "0.9 [rad]", "deg")]
    [InlineData("json", "\"51.6439\"", "NaN", "INCLINATION")]
    [InlineData("json", "\"51.6439\"", "1e999", "INCLINATION")]
    [InlineData("json", "\".19181E-4\"", "[1]", "BSTAR")]
    [InlineData("json", ".0001646", "1", "ECCENTRICITY")]
    [InlineData("json", "70123", "1234567890", "nine digits")]
    [InlineData("csv", "70123", "70.000", "70 or 70000")]
    [InlineData("csv", "51.6439", "51,6439", "quotes")]
    public void Elements_that_SGP4_cannot_use_are_refused(string format, string good, string bad, string mention) =>
        AssertRefused(Read(In(format).Replace(good, bad)), mention);
}

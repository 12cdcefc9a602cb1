using System.Text.RegularExpressions;
using OrbitalGrains.Orbits.Elements;
using static OrbitalGrains.Orbits.Tests.Elements.Samples;

namespace OrbitalGrains.Orbits.Tests.Elements;

public sealed class TleTests
{
    [Theory]
    [InlineData(" ", "\u00A0")]
    [InlineData(" +", " ")]
    [InlineData("(?m)^", "\n \t")]
    [InlineData("^TEST", "0 TEST")]
    [InlineData("  (12345-6|19181-4)", " +$1")]
    [InlineData("  (51|72|50)\\.", " 0$1.")]
    [InlineData(" 0001646", "    1646")]
    [InlineData("24031", "24 31")]
    [InlineData("24005AB", "24  5AB")]
    [InlineData("  51.6439 ", " 51.64390 ")]
    [InlineData("-", "\u2212")]
    [InlineData("TEST CRAFT", "# a comment\n\u001B[32mTEST CRAFT\u001B[0m")]
    public void A_pasted_set_reads_like_the_clean_one(string pattern, string replacement) =>
        AssertReadsClean(Read(Regex.Replace(In("tle"), pattern, replacement)));

    [Theory]
    [InlineData("A0000", 100_000)]
    [InlineData("J0001", 180_001)]
    [InlineData("Z9999", 339_999)]
    [InlineData("  900", 900)]
    [InlineData("799500001", 799_500_001)]
    public void Catalogue_numbers_are_read_in_every_form(string written, long number) =>
        Assert.Equal(number, Assert.Single(Read(In("tle").Replace("70123", written)).Elements).CatalogNumber);

    [Fact]
    public void A_two_digit_exponent_may_take_the_column_of_the_sign() =>
        Assert.Equal(0.87e-10, Tle.Parse(Line1.Replace(" 19181-4", "87000-10"), Line2, null, []).BStar);

    [Fact]
    public void A_wrong_or_missing_checksum_is_only_a_warning()
    {
        var warnings = new List<ElementWarning>();

        var elements = Tle.Parse(Line1[..^1] + (char)(Line1[^1] ^ 1), Line2[..^1], "TEST CRAFT", warnings);

        Assert.Equal(Expected.MeanMotionRevPerDay, elements.MeanMotionRevPerDay);
        Assert.Equal(["tle_checksum", "tle_checksum"], warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData("51.6439", "5l.6439", "INCLINATION", "5L.6439")]
    [InlineData(" 51.6439", "251.6439", "INCLINATION", "251.6439")]
    [InlineData("24031", "24431", "EPOCH", "24431")]
    [InlineData("2 70123", "2 70124", "NORAD_CAT_ID", "70124")]
    [InlineData("70123", "I0123", "NORAD_CAT_ID", "I0123")]
    [InlineData("-4 0", "-4 4", "EPHEMERIS_TYPE", "4")]
    [InlineData("187914  608", "", "line 2", "69")]
    public void A_bad_set_is_refused_with_its_field_and_value(string good, string bad, string field, string value) =>
        AssertRefused(Read(In("tle").Replace(good, bad)), field, value);

    [Fact]
    public void A_lost_line_spoils_one_set_and_lends_no_name_to_the_next()
    {
        var content = Read($"FIRST\n{Line1}\n{Line1}\n{Line2}\nTHIRD\n{Line2}\n1 KUNS\n{Line1}\n{Line2}");

        Assert.Equal([null, "1 KUNS"], content.Elements.Select(elements => elements.Name));
        Assert.Equal([2, 6], content.Skipped.Select(skipped => skipped.Line));
    }
}

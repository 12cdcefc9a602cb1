using System.Text;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using static OrbitalGrains.Orbits.Tests.Elements.Samples;

namespace OrbitalGrains.Orbits.Tests.Elements;

public sealed class ElementFileTests
{
    [Theory]
    [MemberData(nameof(EachFormat), MemberType = typeof(Samples))]
    public void A_saved_copy_reads_like_the_clean_file(string format)
    {
        var text = In(format);

        AssertReadsClean(Read(text));
        AssertReadsClean(Read(text.Replace('\n', '\r')));
        AssertReadsClean(Read($"\uFEFF\n\n{text.Replace("\n", " \r\n\r\n")}"));
        AssertReadsClean(Read($"```{format}\n{text}```\n"));
        AssertReadsClean(ElementFile.Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]));
    }

    [Theory]
    [MemberData(nameof(EachFormat), MemberType = typeof(Samples))]
    public void In_joined_files_a_bad_record_is_skipped_at_its_line_and_the_rest_load(string format)
    {
        var (good, linesEach) = (In(format), In(format).Count('\n'));

        var content = Read(good + good.Replace("15.49187914", "25.49187914") + good);

        Assert.Equal([Expected, Expected], content.Elements);
        var skipped = Assert.Single(content.Skipped);
        Assert.Equal(linesEach + (format == "kvn" ? 1 : 2), skipped.Line);
        Assert.Contains("MEAN_MOTION is '25.49187914'", skipped.Reason);
    }

    [Theory]
    [MemberData(nameof(EachFormat), MemberType = typeof(Samples))]
    public void A_file_cut_anywhere_never_gives_another_orbit_in_silence(string format)
    {
        var text = In(format);
        for (var length = 0; length < text.Length; length++)
        {
            var content = Read(text[..length]);
            if (content is { Skipped: [], Warnings: [] })
            {
                // SGP4 does not use the two derivatives.
                var (dot, ddot) = (Expected.MeanMotionDot, Expected.MeanMotionDdot);
                Assert.Equal(Expected, Assert.Single(content.Elements) with { MeanMotionDot = dot, MeanMotionDdot = ddot });
            }
        }
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("No GP data found", "No GP data found")]
    [InlineData("<!DOCTYPE html><html><body>Log in</body></html>", "HTML")]
    [InlineData("PK\u0003\u0004", "xlsx")]
    [InlineData("[]", "no OMM record")]
    [InlineData("[{\"name\": 1}]", "NORAD_CAT_ID")]
    [InlineData("[{\"EPOCH\": ]", "JSON")]
    [InlineData("<!DOCTYPE ndm [<!ENTITY a \"b\">]>\n<ndm>&a;</ndm>", "DTD")]
    public void A_file_with_no_elements_says_why(string text, string mention) => AssertRefused(Read(text), mention);

    [Fact]
    public void Repeated_complaints_are_bounded()
    {
        var warned = Read(string.Concat(Enumerable.Repeat($"{Line1[..^1]}\n{Line2}\n", 500)));
        var hopeless = Read(string.Concat(Enumerable.Repeat("2 70123\n", 50_000)));

        Assert.Equal((500, 6), (warned.Elements.Count, warned.Warnings.Count));
        Assert.Contains("495 more", warned.Warnings[^1].Message);
        Assert.Equal(10_001, hopeless.Skipped.Count);
    }

    [Theory]
    [InlineData("celestrak-stations-2020-12.tle", 76)]
    [InlineData("spacetrack-amazonia1.xml", 1)]
    [InlineData("ccsds-bluebook-goes9.kvn", 1)]
    [InlineData("analyst.json", 589)]
    [InlineData("alpha5-A0000-saramago.tle", 1)]
    public void A_published_file_loads_whole(string name, int count)
    {
        var content = Published(name);

        Assert.Equal((count, 0, 0), (content.Elements.Count, content.Skipped.Count, content.Warnings.Count));
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("xml")]
    [InlineData("kvn")]
    public void CelesTrak_s_OMM_equals_its_TLE(string format) =>
        Assert.Equal(Published("celestrak-stations-2020-12.tle").Elements, Published($"celestrak-stations-2020-12.{format}").Elements);

    [Theory]
    [MemberData(nameof(EachFormat), MemberType = typeof(Samples))]
    public void Damaged_files_never_throw_and_what_loads_can_be_flown(string format)
    {
        var (random, flown) = (new Random(7), 0);
        var horizon = new Horizon(Expected.Epoch.AddHours(5), 7200);
        var (site, neighbour) = (new Site(40, 10, 0, 5), new Trajectory(Expected, horizon));
        for (var round = 0; round < 3000; round++)
        {
            var content = ElementFile.Read(Damage(Encoding.UTF8.GetBytes(In(format)), random));

            Assert.True(content.Elements.Count + content.Skipped.Count > 0);
            foreach (var elements in content.Elements.Where(elements => Decay.Find(elements, horizon) is null))
            {
                var trajectory = new Trajectory(elements, horizon);
                Assert.Equal(horizon.DurationS, trajectory.Windows[^1].EndS);
                Assert.All(trajectory.PassesOver(site), pass => Assert.InRange(pass.MaxElevationDeg, 5, 90));
                Assert.InRange(new Link(trajectory, neighbour).NextContact(0, 600)?.DurationS ?? 0, 0, 600);
                flown++;
            }
        }

        Assert.InRange(flown, 100, 3000);
    }

    private static ElementFileContent Published(string name) =>
        ElementFile.Read(File.ReadAllBytes(Repository.SharedFile($"data/formats/{name}")));

    private static byte[] Damage(byte[] clean, Random random)
    {
        string[] splinters =
            ["\n", "\"", ",", ";", "[", "]", "{", "}", "<", ">", "&", "=", "-", ".", " ", "\0", "E99", "NaN", "\\ud800", "\uFFFE", "٣"];
        var bytes = clean.ToList();
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 20), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 3 or 4:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(splinters[random.Next(splinters.Length)]));
                    break;
                default:
                    bytes[Math.Max(bytes.FindIndex(at, b => char.IsAsciiDigit((char)b)), 0)] = (byte)random.Next('0', '9' + 1);
                    break;
            }
        }

        return [.. bytes];
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Elements;

/// <summary>Reads a two-line element set, in its columns or with its spacing lost.</summary>
public static partial class Tle
{
    private const int LineLength = 69;

    /// <summary>Reads one element set. <see cref="ElementFile.Read"/> takes whole files.</summary>
    /// <param name="line1">The line that begins with 1.</param>
    /// <param name="line2">The line that begins with 2.</param>
    /// <param name="name">The name line, with or without its leading "0 ".</param>
    /// <param name="warnings">Is told of a wrong or missing checksum.</param>
    /// <exception cref="ElementFormatException">The message names the field and its value.</exception>
    public static ElementSet Parse(string line1, string line2, string? name = null, ICollection<ElementWarning>? warnings = null)
    {
        var first = Split(line1, 1, FirstInColumns(), FirstInWords());
        var second = Split(line2, 2, SecondInColumns(), SecondInWords());
        var number = ElementRules.CatalogNumber(Text(first, "number"));
        if (ElementRules.CatalogNumber(Text(second, "number")) != number)
        {
            throw ElementRules.Wrong("NORAD_CAT_ID on line 2", Text(second, "number"), $"that of line 1, {Text(first, "number")}");
        }

        var elements = ElementRules.Checked(new ElementSet
        {
            CatalogNumber = number,
            Name = NameOf(name),
            Classification = Text(first, "class") is { Length: > 0 } letter ? letter : "U",
            ObjectId = ObjectId(Text(first, "designator")),
            Epoch = Epoch(Text(first, "epoch")),
            MeanMotionDot = Text(first, "dot") is { Length: > 0 } dot ? Number(dot, "MEAN_MOTION_DOT") : 0,
            MeanMotionDdot = Exponential(Text(first, "ddot"), "MEAN_MOTION_DDOT"),
            BStar = Exponential(Text(first, "bstar"), "BSTAR"),
            EphemerisType = Count(Text(first, "type"), "EPHEMERIS_TYPE"),
            ElementSetNumber = Count(Text(first, "count"), "ELEMENT_SET_NO"),
            InclinationDeg = Number(Text(second, "inclination"), "INCLINATION"),
            RaanDeg = Number(Text(second, "node"), "RA_OF_ASC_NODE"),
            Eccentricity = Eccentricity(second.Groups["eccentricity"].Value),
            ArgPerigeeDeg = Number(Text(second, "perigee"), "ARG_OF_PERICENTER"),
            MeanAnomalyDeg = Number(Text(second, "anomaly"), "MEAN_ANOMALY"),
            MeanMotionRevPerDay = Number(Text(second, "motion"), "MEAN_MOTION"),
            RevolutionsAtEpoch = Count(Text(second, "count"), "REV_AT_EPOCH"),
        });
        CheckSum(first, number, warnings);
        CheckSum(second, number, warnings);
        return elements;
    }

    private static Match Split(string pasted, int lineNumber, Regex inColumns, Regex inWords)
    {
        // A short line whose last decimal point is out of its column has lost spaces, and other columns can line up by chance.
        var line = PastedText.Clean(pasted).ToUpperInvariant();
        var aligned = line.Length >= LineLength || line.LastIndexOf('.') == (lineNumber == 1 ? 34 : 54);
        var (likely, other) = aligned ? (inColumns, inWords) : (inWords, inColumns);
        return likely.Match(line) is { Success: true } match ? match
            : other.Match(line) is { Success: true } fallback ? fallback
            : throw ElementRules.Wrong(
                $"TLE line {lineNumber}",
                line,
                $"{LineLength} characters that begin with '{lineNumber} ', with each field in its columns (it has {line.Length})");
    }

    private static string Text(Match line, string group) => line.Groups[group].Value.Trim();

    private static string? NameOf(string? line) => PastedText.Clean(line ?? "") switch
    {
        "" or "0" => null,
        ['0', ' ', .. var rest] => rest.TrimStart(),
        var name => name,
    };

    private static string? ObjectId(string designator) => Designator().Match(designator) is { Success: true } parts
        ? $"{FullYear(parts.Groups[1].Value)}-{parts.Groups[2].Value.Replace(' ', '0')}{parts.Groups[3].Value}"
        : designator.Length > 0 ? designator : null;

    // The first satellite flew in 1957.
    private static int FullYear(string twoDigits) => 1957 + (int.Parse(twoDigits, CultureInfo.InvariantCulture) + 43) % 100;

    private static DateTimeOffset Epoch(string text)
    {
        if (YearAndDay().Match(text) is { Success: true } parts)
        {
            var year = FullYear(parts.Groups[1].Value);
            var day = decimal.Parse(parts.Groups[2].Value.Replace(' ', '0'), CultureInfo.InvariantCulture);
            // Real element sets run a day past the end of a common year.
            if (day is >= 1 and < 367)
            {
                return new DateTimeOffset(year, 1, 1, 0, 0, 0, TimeSpan.Zero).AddTicks((long)((day - 1) * TimeSpan.TicksPerDay));
            }
        }

        throw ElementRules.Wrong("EPOCH", text, "a two-digit year and a day from 001 to 366, such as 24001.50000000");
    }

    private static double Number(string text, string field) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw ElementRules.Wrong(field, text, "a number");

    private static double Eccentricity(string digits) =>
        !string.IsNullOrWhiteSpace(digits)
        && int.TryParse(digits.Replace(' ', '0'), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            ? value / 1e7
            : throw ElementRules.Wrong("ECCENTRICITY", digits, "seven digits with no decimal point");

    private static double Exponential(string text, string field) => ImpliedPoint().Match(text) switch
    {
        { Success: true, Groups: var parts } =>
            Number($"{parts[1].Value}.{parts[2].Value.PadLeft(5, '0')}E{parts[3].Value.Replace(' ', '+')}", field),
        _ when text.All(c => c is '0' or '+' or '-') => 0,
        _ => throw ElementRules.Wrong(field, text, "five digits and an exponent, such as 12345-4"),
    };

    private static int Count(string text, string field) =>
        text.Length == 0 ? 0
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value
        : throw ElementRules.Wrong(field, text, "a whole number");

    private static void CheckSum(Match line, long number, ICollection<ElementWarning>? warnings)
    {
        var written = line.Groups["sum"];
        var text = line.Value;
        var sum = text.Take(written.Success ? written.Index : text.Length).Sum(c => char.IsAsciiDigit(c) ? c - '0' : c == '-' ? 1 : 0) % 10;
        if (written.Value is not [var digit] || digit - '0' != sum)
        {
            var fault = written.Success ? $"has the checksum {written.Value}, but its digits give {sum}" : "has no checksum";
            warnings?.Add(new("tle_checksum", $"TLE line {text[0]} of {number} {fault}. It may have been cut or mistyped."));
        }
    }

    [GeneratedRegex(@"^1 (?<number>.{5})(?<class>[A-Z ]) (?<designator>.{8}) (?<epoch>.{14}) (?<dot>.{10}) (?<ddot>.{8}) (?<bstar>.{8})"
        + @"(?: (?<type>.)(?: (?<count>.{1,4})(?<sum>\S)?)?)?(?= |$)")]
    private static partial Regex FirstInColumns();

    [GeneratedRegex(@"^1 +(?<number>[A-Z]?[0-9]{1,9}) ?(?<class>[A-Z])? +(?:(?<designator>[^ .]{1,11}(?: {1,2}[A-Z]{1,3})?) +)?"
        + @"(?<epoch>[0-9]{2}[ 0-9]{3}\.\S+) +(?<dot>\S+) +(?<ddot>\S+) +(?<bstar>\S+[+-][0-9]{1,2})"
        + @"(?: +(?<type>[0-9]))?(?: +(?<count>[0-9]{0,4})(?<sum>[0-9]))?$")]
    private static partial Regex FirstInWords();

    [GeneratedRegex(@"^2 (?<number>.{5}) (?<inclination>.{8}) (?<node>.{8}) (?<eccentricity>.{7}) (?<perigee>.{8}) (?<anomaly>.{8})"
        + @" (?<motion>.{11})(?:(?<count>.{1,5})(?<sum>\S)?)?(?= |$)")]
    private static partial Regex SecondInColumns();

    [GeneratedRegex(@"^2 +(?<number>\S+) +(?<inclination>\S+) +(?<node>\S+) +(?<eccentricity>\S{7}) +(?<perigee>\S+) +(?<anomaly>\S+)"
        + @" +(?<motion>\+?[0-9]{0,2}\.[0-9]{8})(?: *(?<count>[0-9]{0,5})(?<sum>[0-9]))?$")]
    private static partial Regex SecondInWords();

    [GeneratedRegex("^([0-9]{2})([ 0-9]{2}[0-9]) *([A-Z]{0,3})$")]
    private static partial Regex Designator();

    [GeneratedRegex(@"^([0-9]{1,2})([ 0-9]{2}[0-9]\.[0-9]{1,12})$")]
    private static partial Regex YearAndDay();

    [GeneratedRegex(@"^([+-]?) *(?:0(?=[0-9]{5})|\.)?([0-9]{1,5})([+ -][0-9]{1,2})$")]
    private static partial Regex ImpliedPoint();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Orbits.Elements.Formats;

/// <summary>Reads the epochs of one file. A satellite moves 7 km in a second, so what is missing or unclear is never guessed.</summary>
internal sealed partial class EpochReader(string fileText)
{
    private const string Example = "such as 2024-01-31T05:59:44.491200";
    private const string Remedy = "A spreadsheet does this: import the file as it was downloaded, or format the column as text";

    private static readonly string[] PlainDates =
    [
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "d.M.yyyy",
        "d MMM yyyy", "d-MMM-yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy",
    ];

    private readonly Lazy<bool?> _dayComesFirst = new(() => DayOrderShownIn(fileText));

    /// <param name="mayBeRounded">Whether a time in whole seconds deserves a warning.</param>
    public DateTimeOffset Read(string text, bool mayBeRounded, List<ElementWarning> warnings)
    {
        var parts = DateAndTime().Match(text).Groups;
        if (!parts[0].Success)
        {
            throw ElementRules.Wrong("EPOCH", text, $"a date and a time of day, {Example}. Has it lost one of them? {Remedy}");
        }

        if (!parts["second"].Success)
        {
            throw ElementRules.Wrong("EPOCH", text, $"given with its seconds, {Example}. {Remedy}");
        }

        if (Date(parts["date"].Value, text, warnings) is not { } date || TimeOfDay(parts) is not { } time)
        {
            throw ElementRules.Wrong("EPOCH", text, $"a date and time that exist, with a four-digit year, {Example}");
        }

        if (mayBeRounded && !parts["second"].ValueSpan.ContainsAny('.', ','))
        {
            warnings.Add(new ElementWarning(
                "rounded_epoch",
                $"EPOCH {Quote.Of(text)} has no fraction of a second; if it lost one, positions are up to 8 km off. {Remedy}."));
        }

        var ticks = date.ToDateTime(TimeOnly.MinValue).Ticks + time.Ticks;
        return new DateTimeOffset(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), TimeSpan.Zero);
    }

    private DateOnly? Date(string date, string epoch, List<ElementWarning> warnings)
    {
        if (Exact(date, PlainDates) is { } plain)
        {
            return plain;
        }

        if (YearAndDay().IsMatch(date) && Exact(date[..4], "yyyy") is { } newYear)
        {
            var day = int.Parse(date[5..], CultureInfo.InvariantCulture);
            return day >= 1 && day <= new DateOnly(newYear.Year, 12, 31).DayOfYear ? newYear.AddDays(day - 1) : null;
        }

        var (dayFirst, monthFirst) = (Exact(date, "d/M/yyyy", "d-M-yyyy"), Exact(date, "M/d/yyyy", "M-d-yyyy"));
        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
        {
            return dayFirst ?? monthFirst;
        }

        var chosen = _dayComesFirst.Value switch
        {
            true => dayFirst,
            false => monthFirst,
            null => throw ElementRules.Wrong("EPOCH", epoch, $"written year first: it could be {dayFirst:O} or {monthFirst:O}. {Remedy}"),
        };
        warnings.Add(new ElementWarning("date_order", $"{Quote.Of(date)} was read as {chosen:O}, in the order of the file's other dates."));
        return chosen;
    }

    private static DateOnly? Exact(string date, params string[] formats) =>
        DateOnly.TryParseExact(date, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var value) ? value : null;

    private static bool? DayOrderShownIn(string text)
    {
        var (dayFirst, monthFirst) = (DayFirstDate().IsMatch(text), MonthFirstDate().IsMatch(text));
        return dayFirst == monthFirst ? null : dayFirst;
    }

    /// <summary>From midnight UTC of the written date.</summary>
    private static TimeSpan? TimeOfDay(GroupCollection parts)
    {
        decimal Part(string name) =>
            parts[name].Success ? decimal.Parse(parts[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

        var hour = Part("hour");
        if (hour > (parts["half"].Success ? 12 : 23) || Part("minute") > 59 || Part("second") >= 61 || Part("zoneHour") > 14)
        {
            return null;
        }

        if (parts["half"].Success)
        {
            hour = hour % 12 + (parts["half"].Value is "P" or "p" ? 12 : 0);
        }

        var zoneMinutes = (parts["sign"].Value == "-" ? -1 : 1) * (Part("zoneHour") * 60 + Part("zoneMinute"));
        return TimeSpan.FromMicroseconds((long)Math.Round(((hour * 60 + Part("minute") - zoneMinutes) * 60 + Part("second")) * 1_000_000));
    }

    [GeneratedRegex(
        "^(?<date>.{5,20}?)(?:T|,? {1,3})(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:[.,][0-9]{1,18})?))?"
        + " ?(?:(?<half>[AP])M)? ?(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<zoneHour>[0-9]{2})(?::?(?<zoneMinute>[0-5][0-9]))?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex DateAndTime();

    [GeneratedRegex("^[0-9]{4}-[0-9]{3}$")]
    private static partial Regex YearAndDay();

    // Only dates with a time in seconds count: a title's date may have been typed in another order.
    [GeneratedRegex(@"\b(?:1[3-9]|2[0-9]|3[01])[/-][0-9]{1,2}[/-][0-9]{4}[ T,]{1,3}[0-9]{1,2}:[0-9]{2}:")]
    private static partial Regex DayFirstDate();

    [GeneratedRegex(@"\b[0-9]{1,2}[/-](?:1[3-9]|2[0-9]|3[01])[/-][0-9]{4}[ T,]{1,3}[0-9]{1,2}:[0-9]{2}:")]
    private static partial Regex MonthFirstDate();
}

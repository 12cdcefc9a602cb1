using System.CommandLine;
using System.Text.Json;
using OrbitalGrains.Grains.Catalog.Sync;

namespace OrbitalGrains.Cli.Serving;

/// <summary>What a service keeps fresh from CelesTrak.</summary>
internal static class SyncOptions
{
    private const double MaxHours = 720;

    private static readonly SyncSettings Defaults = new();

    public static Option<string[]> Groups { get; } = new("--sync-group")
    {
        Description = "A CelesTrak group to keep fresh in the catalogue. May be repeated.",
        HelpName = "name",
    };

    public static Option<string[]> Ids { get; } = new("--sync-id")
    {
        Description = "A satellite to keep fresh from CelesTrak. May be repeated.",
        HelpName = "number",
    };

    public static Option<double> Hours { get; } = new("--sync-every-hours")
    {
        Description = "The time between refreshes.",
        HelpName = "hours",
        DefaultValueFactory = _ => Defaults.RefreshEvery.TotalHours,
    };

    public static Option<string> CelesTrak { get; } =
        HttpAddress.Option("--celestrak-url", "Where CelesTrak is.", "ORBITAL_CELESTRAK_URL", Defaults.BaseUrl.AbsoluteUri);

    public static SyncSettings Read(ParseResult parsed)
    {
        var (hours, leastHours) = (parsed.GetValue(Hours), SyncSettings.LeastInterval.TotalHours);
        if (!(hours >= leastHours && hours <= MaxHours))
        {
            throw CommandException.BadInput(
                $"{Hours.Name} is {hours}; it must be from {leastHours} to {MaxHours}. CelesTrak blocks those who ask more often.");
        }

        object[] queries =
            [.. parsed.GetValue(Groups)!.Select(group => new { group }), .. parsed.GetValue(Ids)!.Select(id => new { id })];
        return new SyncSettings
        {
            BaseUrl = parsed.GetAddress(CelesTrak),
            Refreshed = [.. queries.Select(query => GpQuery.Read(JsonSerializer.SerializeToUtf8Bytes(query)))],
            RefreshEvery = TimeSpan.FromHours(hours),
        };
    }
}

using System.Text.Json.Serialization;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Fleets;
using static System.Text.Json.Serialization.JsonIgnoreCondition;
using static OrbitalGrains.Planning.Documents.Digits;

namespace OrbitalGrains.Planning.Documents;

internal sealed record SatelliteDocument(string Id, string Name, bool Relay, ElementSet Elements, Bus Bus);

/// <summary>The only satellite of a fleet of one.</summary>
/// <param name="NoradId">Null for an orbit on paper.</param>
internal sealed record LoneSatelliteDocument(
    string Id, string Name, long? NoradId, double AltitudeKm, double InclinationDeg, double PeriodMin, DateTime TleEpoch)
{
    public static LoneSatelliteDocument Of(Satellite satellite)
    {
        var elements = satellite.Elements;
        return new(
            satellite.Id,
            satellite.Name,
            elements.CatalogNumber > 0 ? elements.CatalogNumber : null,
            Math.Round(elements.AltitudeKm, 3),
            elements.InclinationDeg,
            Round(elements.PeriodS / 60),
            elements.Epoch.UtcDateTime);
    }
}

/// <param name="TotalContactS">Summed over the passes, which may overlap.</param>
internal sealed record EnvironmentSummaryDocument(
    int TotalWindows, double TotalSunlitS, double TotalEclipseS, int TotalPasses, double TotalContactS);

/// <summary>The horizon, and for a fleet of one what that satellite meets in it.</summary>
internal sealed record OrbitalEnvironmentDocument(
    DateTime PredictionStart,
    double PredictionHours,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? EclipseFraction = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] EnvironmentSummaryDocument? Summary = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] IReadOnlyList<WindowDocument>? Windows = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] IReadOnlyList<PassDocument>? GroundPasses = null)
{
    public static OrbitalEnvironmentDocument Of(Sky sky)
    {
        var theatre = sky.Theatre;
        var horizon = new OrbitalEnvironmentDocument(theatre.Start.UtcDateTime, Round(theatre.HorizonS / 3600));
        if (theatre.Satellites.Count > 1)
        {
            return horizon;
        }

        var (windows, passes) = (WindowDocument.AllOf(sky.TrajectoryOf(0)), PassDocument.AllOf(sky.TrajectoryOf(0), theatre));
        return horizon with
        {
            EclipseFraction = Round(TotalS(WindowType.Eclipse) / theatre.HorizonS),
            Summary = new(
                windows.Count, TotalS(WindowType.Sunlit), TotalS(WindowType.Eclipse), passes.Count, passes.Total(p => p.DurationS)),
            Windows = windows,
            GroundPasses = passes,
        };

        double TotalS(WindowType type) => windows.Where(w => w.Type == type).Total(w => w.DurationS);
    }
}

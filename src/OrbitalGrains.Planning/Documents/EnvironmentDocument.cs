using System.Text.Json.Serialization;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Requests;
using static OrbitalGrains.Planning.Documents.Digits;

namespace OrbitalGrains.Planning.Documents;

/// <summary>A fleet's windows, passes and tracks.</summary>
internal sealed record EnvironmentDocument(
    DateTime PredictionStart,
    double PredictionHours,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyList<SatelliteEnvironmentDocument> Satellites)
{
    public static EnvironmentDocument Create(ResolvedEnvironment request, CancellationToken cancellation = default)
    {
        var theatre = request.Theatre;
        var horizon = new Horizon(theatre.Start, theatre.HorizonS);
        var satellites = theatre.Satellites.Select(satellite =>
        {
            // Each trajectory is dropped after its turn, so a large fleet takes no more memory than its answer.
            cancellation.ThrowIfCancellationRequested();
            var trajectory = new Trajectory(satellite.Elements, horizon);
            return new SatelliteEnvironmentDocument(
                satellite.Id,
                satellite.Name,
                WindowDocument.AllOf(trajectory),
                PassDocument.AllOf(trajectory, theatre, cancellation),
                request.TrackStepS is { } stepS ? TrackPointDocument.AllOf(trajectory, stepS) : null);
        });
        return new(theatre.Start.UtcDateTime, Round(theatre.HorizonS / 3600), request.Warnings, [.. satellites]);
    }
}

internal sealed record SatelliteEnvironmentDocument(
    string Id,
    string Name,
    IReadOnlyList<WindowDocument> Windows,
    IReadOnlyList<PassDocument> GroundPasses,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<TrackPointDocument>? Track = null);

internal enum WindowType
{
    Sunlit,
    Eclipse,
}

internal sealed record WindowDocument(WindowType Type, double StartOffsetS, double DurationS)
{
    public static List<WindowDocument> AllOf(Trajectory trajectory) =>
    [
        .. trajectory.Windows.Select(window =>
            new WindowDocument(
                window.IsEclipse ? WindowType.Eclipse : WindowType.Sunlit, Round(window.StartS), Between(window.StartS, window.EndS))),
    ];
}

internal sealed record PassDocument(string StationId, double StartOffsetS, double DurationS, double MaxElevationDeg)
{
    public static List<PassDocument> AllOf(Trajectory trajectory, Theatre theatre, CancellationToken cancellation = default)
    {
        var passes = theatre.Stations.SelectMany(station =>
        {
            cancellation.ThrowIfCancellationRequested();
            return trajectory.PassesOver(station.Site)
                .Select(p => new PassDocument(station.Id, Round(p.StartS), Between(p.StartS, p.EndS), Math.Round(p.MaxElevationDeg, 3)));
        });
        return [.. passes.OrderBy(pass => pass.StartOffsetS)];
    }
}

/// <param name="TemeKm">x, y and z.</param>
internal sealed record TrackPointDocument(double OffsetS, IReadOnlyList<double> TemeKm, double Lat, double Lon, double AltitudeKm)
{
    public static List<TrackPointDocument> AllOf(Trajectory trajectory, double stepS)
    {
        var steps = (int)((trajectory.Horizon.DurationS / stepS) + 1e-9);
        return [.. Enumerable.Range(0, steps + 1).Select(step => At(trajectory, Round(step * stepS)))];
    }

    private static TrackPointDocument At(Trajectory trajectory, double offsetS)
    {
        var (position, below) = (trajectory.ExactPositionTemeKm(offsetS), trajectory.SubPointAt(offsetS));
        double[] temeKm = [Round(position.X), Round(position.Y), Round(position.Z)];
        return new(offsetS, temeKm, Round(below.LatDeg), Round(below.LonDeg), Round(below.AltitudeKm));
    }
}

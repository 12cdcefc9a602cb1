namespace OrbitalGrains.Planning.Schedules;

/// <summary>A place is a satellite's index in its theatre, or the ground, where all stations count as one.</summary>
internal static class Place
{
    public const int Ground = -1;
    public const string GroundId = "ground";

    /// <summary>The ground, then every satellite.</summary>
    public static int[] Places(this Theatre theatre) => [Ground, .. Enumerable.Range(0, theatre.Satellites.Count)];

    public static string IdOf(this Theatre theatre, int place) => theatre.SatelliteIdOf(place) ?? GroundId;

    public static string? SatelliteIdOf(this Theatre theatre, int place) => place == Ground ? null : theatre.Satellites[place].Id;

    public static double ComputeSpeedOf(this Theatre theatre, int place) =>
        place == Ground ? 1 : theatre.Satellites[place].Bus.ComputeSpeed;
}

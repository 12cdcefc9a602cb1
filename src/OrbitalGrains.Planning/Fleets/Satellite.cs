using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Planning.Fleets;

/// <summary>One member of a fleet. Its id is unique there, and is neither "ground" nor a station's id.</summary>
internal sealed record Satellite(string Id, string Name, ElementSet Elements, Bus Bus)
{
    /// <summary>A relay forwards data and runs no step.</summary>
    public bool IsRelay { get; init; }

    public Autonomy Autonomy { get; init; } = Autonomy.Default;
}

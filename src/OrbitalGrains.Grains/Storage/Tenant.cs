namespace OrbitalGrains.Grains.Storage;

/// <summary>The owner of plans, deployments and a catalogue. It is part of every grain key and stored name.</summary>
internal sealed record Tenant(string Id)
{
    /// <summary>The one tenant of a local service.</summary>
    public static Tenant Default { get; } = new("default");
}

namespace OrbitalGrains.Planning.Jobs;

/// <summary>A DAG of steps, with every default filled in.</summary>
internal sealed record Job(string Name, IReadOnlyList<Step> Steps, Policy Policy, Security Security);

internal enum Objective
{
    Balanced,
    MinLatency,
    MinEnergy,
    MaxReliability,
}

internal sealed record Policy
{
    public Objective Objective { get; init; } = Objective.Balanced;

    /// <summary>Counted in periods of the fleet's first satellite.</summary>
    public double DeadlineOrbits { get; init; } = 6;

    /// <summary>Below 1: no finite reserve makes a lossy link certain.</summary>
    public double MinDeliveryConfidence { get; init; } = 0.95;

    /// <summary>Always met, since a plan drops no data.</summary>
    public double MaxDataLossFraction { get; init; } = 0.01;
}

internal enum Encryption
{
    Aes256,
    Aes128,
    None,
}

/// <summary>The encryption and the allowed stations shape a plan. The rest is only recorded.</summary>
internal sealed record Security
{
    public Encryption Encryption { get; init; } = Encryption.Aes256;

    /// <summary>Station ids. Null allows all.</summary>
    public IReadOnlyList<string>? AllowedGroundStations { get; init; }

    public string? DataClassification { get; init; }

    public bool? RequireAuthenticatedUplink { get; init; }

    public double? KeyRotationOrbits { get; init; }

    public bool Allows(string stationId) => AllowedGroundStations?.Contains(stationId) ?? true;
}

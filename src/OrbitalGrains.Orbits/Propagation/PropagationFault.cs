namespace OrbitalGrains.Orbits.Propagation;

/// <summary>The quantity that has left the range in which SGP4 holds.</summary>
public enum PropagationFaultKind
{
    /// <summary>The mean motion, in radians a minute, is not positive.</summary>
    MeanMotion,

    /// <summary>Drag has taken the mean eccentricity out of [-0.001, 1).</summary>
    MeanEccentricity,

    /// <summary>The Sun and the Moon have taken the eccentricity out of [0, 1].</summary>
    PerturbedEccentricity,

    /// <summary>The semi-latus rectum, in km, is negative.</summary>
    SemiLatusRectum,

    /// <summary>The distance from the Earth's centre, in km, is less than its radius.</summary>
    Radius,
}

/// <summary>Why SGP4 has no answer at some time, with the value that is out of range.</summary>
public readonly record struct PropagationFault(PropagationFaultKind Kind, double Value)
{
    /// <summary>A phrase such as "a mean eccentricity of 1.02".</summary>
    public override string ToString() => Kind switch
    {
        PropagationFaultKind.MeanMotion => $"a mean motion of {Value:G4} rad/min",
        PropagationFaultKind.MeanEccentricity => $"a mean eccentricity of {Value:G4}",
        PropagationFaultKind.PerturbedEccentricity => $"a perturbed eccentricity of {Value:G4}",
        PropagationFaultKind.SemiLatusRectum => $"a semi-latus rectum of {Value:G4} km",
        _ => $"a distance of {Value:G5} km from the Earth's centre",
    };
}

/// <summary>SGP4 does not hold for these elements at this time, most often because the satellite has decayed.</summary>
public sealed class PropagationException : Exception
{
    internal PropagationException(PropagationFault fault, double minutesSinceEpoch)
        : base($"SGP4 gives {fault} at {minutesSinceEpoch:0.###} minutes from the epoch.") =>
        (Fault, MinutesSinceEpoch) = (fault, minutesSinceEpoch);

    /// <summary>The quantity that is out of range.</summary>
    public PropagationFault Fault { get; }

    /// <summary>The time that was asked for.</summary>
    public double MinutesSinceEpoch { get; }
}

using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Planning;

/// <summary>What the planner needs beside a request: all that the service takes from its catalogue and its clock.</summary>
public sealed class PlanOptions
{
    /// <summary>
    /// The elements of the satellites that the request names by catalogue number, as <see cref="ElementFile.Read"/> gives them. Of
    /// several epochs of a satellite, the one nearest the start is used. If the request names no fleet, these satellites are the fleet.
    /// </summary>
    public IEnumerable<ElementSet> Elements { get; init; } = [];

    /// <summary>
    /// The present time. A request with no <c>options.start_time</c> starts then, and is refused without it: the library reads no clock.
    /// </summary>
    public DateTimeOffset? Now { get; init; }
}

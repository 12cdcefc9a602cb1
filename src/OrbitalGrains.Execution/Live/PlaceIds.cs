using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Live;

/// <summary>A real satellite's id ignores letter case, so its agent and each plan may spell it in their own way.</summary>
internal static class PlaceIds
{
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool HasId(this Theatre theatre, int place, string id) => Comparer.Equals(theatre.IdOf(place), id);
}

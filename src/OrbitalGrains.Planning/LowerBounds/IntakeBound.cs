using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Scheduling;

namespace OrbitalGrains.Planning.LowerBounds;

/// <summary>
/// The soonest that a place can have taken in some data, were every contact that it has used at the link's best rate. This is what holds up
/// a large output in a sparse fleet, whose contacts are short and far apart.
/// </summary>
internal sealed class IntakeBound(Problem problem)
{
    private readonly Dictionary<int, List<Inlet>> _inletsByPlace = [];

    /// <param name="firstHeldS">By place, when it can first hold any of the data, and so begin to pass it on.</param>
    /// <returns>Infinite if all its contacts together are too few.</returns>
    public double FilledAtS(int place, double megabits, Func<int, double> firstHeldS)
    {
        var changes =
            from inlet in InletsOf(place)
            let fromS = firstHeldS(inlet.Sender)
            from contact in inlet.Contacts
            where contact.EndS > fromS
            from change in new Change[] { new(Math.Max(fromS, contact.StartS), inlet.RateMbps), new(contact.EndS, -inlet.RateMbps) }
            orderby change.TimeS
            select change;
        double timeS = 0, rateMbps = 0;
        foreach (var change in changes)
        {
            var carried = rateMbps * (change.TimeS - timeS);
            if (carried >= megabits)
            {
                return timeS + (megabits / rateMbps);
            }

            (timeS, rateMbps, megabits) = (change.TimeS, rateMbps + change.Mbps, megabits - carried);
        }

        return double.PositiveInfinity;
    }

    /// <summary>Widens stretches that are in order of their start by the doubt of their edges, and joins those that overlap.</summary>
    private static List<Interval> Joined(IEnumerable<Interval> stretches)
    {
        List<Interval> joined = [];
        foreach (var (startS, endS) in stretches.Select(SkyBound.Widened))
        {
            if (joined is [.., var last] && startS <= last.EndS)
            {
                joined[^1] = last with { EndS = Math.Max(last.EndS, endS) };
            }
            else
            {
                joined.Add(new(startS, endS));
            }
        }

        return joined;
    }

    private List<Inlet> InletsOf(int place) => _inletsByPlace.TryGetValue(place, out var known)
        ? known
        : _inletsByPlace[place] = [.. problem.Theatre.Places().Where(sender => sender != place).Select(sender => InletOf(sender, place))];

    private Inlet InletOf(int sender, int receiver)
    {
        var fleet = problem.Theatre.Satellites;
        if (sender != Place.Ground && receiver != Place.Ground)
        {
            // Two satellites may have several hops under way between them.
            var terminals = Math.Min(fleet[sender].Bus.IslTerminals, fleet[receiver].Bus.IslTerminals);
            return new(sender, terminals * Link.MaxRateMbps, Joined(ContactsOf(problem.Sky.LinkBetween(sender, receiver))));
        }

        var (satellite, rateMbps) = receiver == Place.Ground
            ? (sender, fleet[sender].Bus.DownlinkMbps)
            : (receiver, fleet[receiver].Bus.UplinkMbps);
        return new(sender, rateMbps, Joined(problem.AllowedPassesOf(satellite)));
    }

    private IEnumerable<Interval> ContactsOf(Link link)
    {
        for (var fromS = 0.0; link.NextContact(fromS, problem.Theatre.HorizonS) is { } contact; fromS = contact.EndS)
        {
            yield return contact;
        }
    }

    private readonly record struct Change(double TimeS, double Mbps);

    private sealed record Inlet(int Sender, double RateMbps, List<Interval> Contacts);
}

using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Routing;

/// <summary>Books transfers: finds routes, sizes the reserve to the hops that they take, and holds storage along the way.</summary>
/// <param name="riskPerTransfer">Each transfer's share of the chance of failure that the policy allows the plan.</param>
internal sealed class Router(Network network, Ledger ledger, WireSizer sizer, double riskPerTransfer, WorkMeter meter)
{
    private const int PiecesWhenSplit = 8;
    private const int MostPieces = 256;
    private const int HopsAssumedPerPiece = 4;
    private const int MostSizings = 6;

    public Network Network { get; } = network;

    public Ledger Ledger { get; } = ledger;

    public WorkMeter Meter { get; } = meter;

    public LegSender Legs { get; } = new(network.Sky, ledger, network.StationIsAllowed, meter);

    /// <summary>How much later a route may arrive for each leg that it saves.</summary>
    public double LegPenaltyS { get; init; }

    /// <summary>A transfer that takes longer is also tried in pieces, which follow each other along a route or take several.</summary>
    public double SplitAboveS { get; init; } = double.PositiveInfinity;

    public long SplitsUntilWork { get; init; }

    public List<Transfer> Transfers { get; } = [];

    public Parcel ParcelOf(double rawMb) => new(rawMb, sizer.Size(rawMb, rawMb, riskPerTransfer / HopsAssumedPerPiece).Growth);

    /// <summary>A search from all the cargo's copies, which books nothing.</summary>
    public RouteSearch Explore(Cargo cargo, double limitS) => new(this, cargo.Copies, ParcelOf(cargo.SizeMb), limitS, null);

    /// <summary>
    /// The cargo's copy at a place, booking a transfer if it has none. Null, with nothing booked, if it cannot come in time.
    /// </summary>
    public Copy? Bring(Cargo cargo, int place, double limitS)
    {
        if (cargo.At(place) is { } held)
        {
            return held;
        }

        var mark = Ledger.Journal.Mark;
        var whole = Send(cargo, place, limitS, 1);
        if (whole is null)
        {
            // A relay that cannot hold the whole cargo can still pass it on piece by piece.
            var pieces = Math.Ceiling(2 * cargo.SizeMb / Network.SmallestStorageMb);
            return Network.Places.Length > 3 && pieces > 2 ? Send(cargo, place, limitS, (int)Math.Min(pieces, MostPieces)) : null;
        }

        if (whole.AvailableS - cargo.At(Transfers[^1].From)!.AvailableS <= SplitAboveS || Meter.Spent > SplitsUntilWork)
        {
            return whole;
        }

        Ledger.Journal.RollBackTo(mark);
        return Send(cargo, place, whole.AvailableS - (SplitAboveS / 10), PiecesWhenSplit) ?? Send(cargo, place, limitS, 1);
    }

    // The reserve depends on the hops, and the hops on the reserve. A hopeful size nearly always holds; if not, size for those found.
    private Copy? Send(Cargo cargo, int place, double limitS, int pieces)
    {
        var mark = Ledger.Journal.Mark;
        var (smallestHopMb, hopCount) = (cargo.SizeMb / pieces, HopsAssumedPerPiece * pieces);
        for (var sizing = 0; sizing < MostSizings; sizing++)
        {
            var size = sizer.Size(cargo.SizeMb, smallestHopMb, riskPerTransfer / hopCount);
            var parcel = new Parcel(cargo.SizeMb / pieces, size.Growth);
            List<Hop> hops = [];
            if (SendPieces(cargo, place, parcel, pieces, limitS, hops) is not { } source)
            {
                break;
            }

            if (sizer.Confidence(size, hops) is var confidence && confidence >= 1 - riskPerTransfer)
            {
                var transfer = new Transfer(cargo.Step, source.Place, place, size, confidence, [.. hops.OrderBy(hop => hop.StartS)])
                {
                    Checkpoint = cargo.Checkpoint is { } checkpoint ? checkpoint with { Place = source.Place } : null,
                };
                source.UseUntil(hops.Where(hop => hop.From == source.Place).Max(hop => hop.EndS), Ledger.Journal);
                Ledger.Journal.Append(Transfers, transfer);
                Ledger.Journal.Append(cargo.Copies, new Copy(place, transfer.EndS, pieces * Profile.Units(parcel.RawMb)));
                return cargo.Copies[^1];
            }

            (smallestHopMb, hopCount) = (Math.Min(smallestHopMb, hops.Min(hop => hop.DataMb)), 2 * Math.Max(hopCount, hops.Count));
            Ledger.Journal.RollBackTo(mark);
        }

        Ledger.Journal.RollBackTo(mark);
        return null;
    }

    /// <summary>
    /// Each piece takes the best route that those before it have left. The first one picks the source, which is returned.
    /// </summary>
    private Copy? SendPieces(Cargo cargo, int place, Parcel parcel, int pieces, double limitS, List<Hop> hops)
    {
        Copy? source = null;
        for (var piece = 0; piece < pieces; piece++)
        {
            var search = new RouteSearch(this, source is null ? cargo.Copies : [source], parcel, limitS, place);
            if (search.Reach(place) is null)
            {
                return null;
            }

            var route = search.RouteTo(place);
            source ??= cargo.At(route[0])!;
            if (!SendAlong(route, parcel, source.AvailableS, limitS, hops))
            {
                return null;
            }
        }

        return source;
    }

    private bool SendAlong(List<int> route, Parcel parcel, double timeS, double limitS, List<Hop> hops)
    {
        var units = Profile.Units(parcel.RawMb);
        for (var leg = 0; leg + 1 < route.Count; leg++)
        {
            var firstHop = hops.Count;
            timeS = Legs.Send(route[leg], route[leg + 1], parcel, isHandOver: leg == 0, timeS, limitS, hops);
            if (double.IsInfinity(timeS))
            {
                return false;
            }

            Ledger.Store(route[leg + 1], hops[firstHop].StartS, units);
            Ledger.Store(route[leg], timeS, leg == 0 ? 0 : -units);
        }

        return true;
    }
}

using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Resources;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Routing;

/// <summary>Data that travels as one along a route: a whole cargo, or a piece of it.</summary>
internal readonly record struct Parcel(double RawMb, double Growth)
{
    public double WireMb => RawMb * Growth;

    public double SendS(double rateMbps) => WireMb * 8 / rateMbps;
}

/// <summary>Takes a parcel from one place to the next, in as many hops as contacts, other traffic and the batteries demand.</summary>
internal sealed class LegSender(Sky sky, Ledger ledger, bool[] stationIsAllowed, WorkMeter meter)
{
    private const double RestS = 30;

    private static readonly double SlowestIslMbps = Link.RateMbps(Link.MaxRangeKm, inEclipse: true);

    private readonly LinkSlots _slots = new(sky, ledger, stationIsAllowed);

    /// <summary>When the parcel has all arrived; infinite if not by the limit.</summary>
    /// <param name="isHandOver">The sender is the transfer's source.</param>
    /// <param name="booked">Takes the hops, which are then booked. Without it nothing is, and the answer may be a little early.</param>
    public double Send(int from, int to, Parcel parcel, bool isHandOver, double readyS, double limitS, List<Hop>? booked = null)
    {
        var timeS = readyS;
        if (to != Place.Ground)
        {
            timeS = ledger[to].StorageMb.EarliestFitS(Math.Max(timeS, ledger[to].AvailableFromS), double.PositiveInfinity, parcel.RawMb);
        }

        var leg = new Leg(from, to, parcel.Growth, from == Place.Ground ? ledger[to].Bus.UplinkMbps
            : to == Place.Ground ? ledger[from].Bus.DownlinkMbps : SlowestIslMbps);

        // A sliver would need a reserve many times its size, and the whole transfer would grow with it.
        var smallestMb = Math.Min(parcel.RawMb, Math.Max(0.05, Math.Min(parcel.RawMb / 16, leg.RateMbps * 5 / 8)));
        var leftMb = parcel.RawMb;
        while (leg.RateMbps > 0 && timeS < limitS && NextSlot(leg, leftMb, timeS, limitS) is { } slot)
        {
            meter.Spend(WorkMeter.Hop);
            var hop = HopIn(leg, slot, leftMb) ?? PartOf(leg, slot, Math.Min(CapacityMb(leg, slot), leftMb - smallestMb), smallestMb);
            var fitsTheSlot = hop is not null;
            while (hop is not null && !ledger.Affords(hop, isHandOver))
            {
                hop = PartOf(leg, slot, hop.DataMb / 2, smallestMb);
            }

            if (hop is null)
            {
                timeS = fitsTheSlot ? slot.StartS + RestS : slot.EndS;
                continue;
            }

            if (booked is not null)
            {
                ledger.Book(hop, isHandOver);
                booked.Add(hop);
            }

            (timeS, leftMb) = (hop.EndS, leftMb - hop.DataMb);
            if (leftMb <= 0)
            {
                return timeS;
            }
        }

        return double.PositiveInfinity;
    }

    private Slot? NextSlot(Leg leg, double leftMb, double fromS, double limitS) => leg.IsIsl
        ? _slots.NextIsl(leg.From, leg.To, fromS, limitS, (1.01 * new Parcel(leftMb, leg.Growth).SendS(SlowestIslMbps)) + 1)
        : _slots.NextGround(Math.Max(leg.From, leg.To), fromS, limitS);

    private Hop? PartOf(Leg leg, Slot slot, double rawMb, double smallestMb) => rawMb >= smallestMb ? HopIn(leg, slot, rawMb) : null;

    private Hop? HopIn(Leg leg, Slot slot, double rawMb)
    {
        var parcel = new Parcel(rawMb, leg.Growth);
        var endS = leg.IsIsl
            ? sky.LinkBetween(leg.From, leg.To).SendEndS(slot.StartS, parcel.WireMb, slot.EndS)
            : slot.StartS + Math.Max(1e-5, parcel.SendS(leg.RateMbps));
        return endS <= slot.EndS ? new(leg.From, leg.To, slot.Station, slot.StartS, endS, rawMb) : null;
    }

    // A hair under what fits, so that rounding cannot push the hop's end out of its slot.
    private double CapacityMb(Leg leg, Slot slot) => 0.9999 / leg.Growth * (leg.IsIsl
        ? sky.LinkBetween(leg.From, leg.To).CapacityMb(slot.StartS, slot.EndS)
        : (slot.EndS - slot.StartS) * leg.RateMbps / 8);

    /// <param name="RateMbps">A ground link's rate, or the least that an inter-satellite link can have.</param>
    private readonly record struct Leg(int From, int To, double Growth, double RateMbps)
    {
        public bool IsIsl => From != Place.Ground && To != Place.Ground;
    }
}

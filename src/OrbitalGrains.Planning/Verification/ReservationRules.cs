using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>Nothing new takes equipment that another run has reserved.</summary>
internal static class ReservationRules
{
    public static IEnumerable<string> Faults(Audit audit)
    {
        var taken = audit.Situation.Reserved.ToLookup(other => (other.Satellite, other.Equipment));
        return taken.Count == 0 ? [] :
            from own in Reservation.Of(audit.Mission, audit.NewPlacements, audit.NewTransfers.SelectMany(transfer => transfer.Hops))
            where taken[(own.Satellite, own.Equipment)].Any(
                other => Math.Min(own.EndS, other.EndS) - Math.Max(own.StartS, other.StartS) > Tolerance.InstantS)
            select $"The {Json.Word(own.Equipment)} of {audit.Mission.Theatre.IdOf(own.Satellite)} "
                + $"is reserved by another run at {own.StartS:0.######} s.";
    }
}

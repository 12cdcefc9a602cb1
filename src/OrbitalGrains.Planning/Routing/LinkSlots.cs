using OrbitalGrains.Planning.Resources;

namespace OrbitalGrains.Planning.Routing;

/// <summary>A stretch in which a link exists and both its ends are free.</summary>
internal readonly record struct Slot(double StartS, double EndS, int? Station);

/// <summary>Finds the next slot of an inter-satellite link or a ground link.</summary>
internal sealed class LinkSlots(Sky sky, Ledger ledger, bool[] stationIsAllowed)
{
    private const double LeastScanS = 240;

    /// <param name="enoughS">A length beyond which the caller has no use for the slot, so that the link is not scanned further.</param>
    public Slot? NextIsl(int a, int b, double fromS, double limitS, double enoughS)
    {
        if (!ledger[a].HasIsl || !ledger[b].HasIsl)
        {
            return null;
        }

        var link = sky.LinkBetween(a, b);
        var scanS = enoughS;
        while (FreeTogether(ledger[a].Terminals, ledger[b].Terminals, fromS) is var free && free.StartS < limitS)
        {
            var wantedS = Math.Min(free.EndS, limitS);
            var untilS = Math.Min(wantedS, free.StartS + scanS);
            if (link.NextContact(free.StartS, untilS) is not { } contact)
            {
                (fromS, scanS) = (untilS, Math.Max(LeastScanS, 2 * scanS));
            }
            else if (contact.StartS > free.StartS && contact.EndS >= untilS && untilS < wantedS)
            {
                // It was cut by the scan and not by the sky.
                (fromS, scanS) = (contact.StartS, enoughS);
            }
            else
            {
                return new(contact.StartS, contact.EndS, null);
            }
        }

        return null;
    }

    /// <summary>The slot that opens first, over any allowed station; of those that open together, the longest.</summary>
    public Slot? NextGround(int satellite, double fromS, double limitS)
    {
        Slot? best = null;
        foreach (var (station, pass) in sky.PassesOf(satellite))
        {
            if (pass.StartS >= limitS || pass.StartS > best?.StartS)
            {
                break;
            }

            if (pass.EndS <= fromS || !stationIsAllowed[station])
            {
                continue;
            }

            var free = FreeTogether(ledger[satellite].Radio, ledger.Antennas[station], Math.Max(fromS, pass.StartS));
            var slot = new Slot(free.StartS, Math.Min(limitS, Math.Min(free.EndS, pass.EndS)), station);
            if (slot.EndS > slot.StartS
                && (best is not { } other || slot.StartS < other.StartS || (slot.StartS == other.StartS && slot.EndS > other.EndS)))
            {
                best = slot;
            }
        }

        return best;
    }

    private static (double StartS, double EndS) FreeTogether(Profile a, Profile b, double fromS)
    {
        while (true)
        {
            var first = a.NextGap(fromS, 1);
            var second = b.NextGap(first.StartS, 1);
            if (second.StartS == first.StartS)
            {
                return (first.StartS, Math.Min(first.EndS, second.EndS));
            }

            fromS = second.StartS;
        }
    }
}

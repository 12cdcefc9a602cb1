using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Verification;

/// <summary>The chance that a hop gets through within its share of the reserve.</summary>
internal sealed class DeliveryOdds
{
    private const double FrameBytes = 1115;
    private const double BitErrorRate = 1e-6;
    private const double Negligible = 1e-17;

    private static readonly double FrameLoss = 1 - Math.Pow(1 - BitErrorRate, FrameBytes * 8);

    private readonly Dictionary<(double Frames, double Spare), double> _known = [];

    public double Of(Hop hop, WireSize size)
    {
        var frames = Math.Ceiling((hop.DataMb * (size.RawMb + size.FecMb + size.EncryptionMb) / size.RawMb * 1e6 / FrameBytes) - 1e-9);
        var spare = Math.Floor((hop.DataMb * size.ReserveMb / size.RawMb * 1e6 / FrameBytes) + 1e-9);
        if (!_known.TryGetValue((frames, spare), out var chance))
        {
            _known[(frames, spare)] = chance = OfAtMost(lost: spare, sent: Math.Max(1, frames) + spare);
        }

        return chance;
    }

    /// <summary>Sums the binomial's terms outward from its mode and as multiples of that one, so that none underflows.</summary>
    public static double OfAtMost(double lost, double sent)
    {
        var (mode, lossOdds) = (Math.Floor((sent + 1) * FrameLoss), FrameLoss / (1 - FrameLoss));
        double within = 0, beyond = 0;
        for (double k = mode, term = 1; k <= sent && term > Negligible; term *= (sent - k) / (k + 1) * lossOdds, k++)
        {
            (k <= lost ? ref within : ref beyond) += term;
        }

        for (double k = mode, term = 1; k > 0 && term > Negligible; k--)
        {
            term *= k / (sent - k + 1) / lossOdds;
            (k - 1 <= lost ? ref within : ref beyond) += term;
        }

        return within / (within + beyond);
    }
}

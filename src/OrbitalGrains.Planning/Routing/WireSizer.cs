using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Routing;

/// <summary>Sizes transfers for the wire: error correction, encryption, and a reserve for resending lost frames.</summary>
internal sealed class WireSizer(Encryption encryption)
{
    public const double BitErrorRate = 1e-6;

    private const double FecShare = 0.05;
    private const double EncryptionShare = 0.025;
    private const double FrameBytes = 1115;
    private const double FrameMb = FrameBytes / 1e6;
    private static readonly double FrameLoss = 1 - Math.Pow(1 - BitErrorRate, FrameBytes * 8);

    private readonly double _encryptionShare = encryption == Encryption.None ? 0 : EncryptionShare;
    private readonly Dictionary<(long Frames, double Risk), long> _spareFrames = [];

    /// <summary>The growth that no transfer can avoid.</summary>
    public double FixedGrowth => 1 + FecShare + _encryptionShare;

    /// <summary>
    /// The size whose reserve lets a hop of the given raw size, or a larger one, fail with no more than the given chance.
    /// </summary>
    public WireSize Size(double rawMb, double smallestHopMb, double riskPerHop)
    {
        var key = (Frames: FramesOf(smallestHopMb), riskPerHop);
        if (!_spareFrames.TryGetValue(key, out var spare))
        {
            _spareFrames[key] = spare = FewestSpareFrames(key.Frames, riskPerHop);
        }

        var reserveMb = Math.Ceiling((spare + 0.01) * FrameBytes * rawMb / smallestHopMb) / 1e6;
        return new(rawMb, rawMb * FecShare, rawMb * _encryptionShare, reserveMb);
    }

    /// <summary>The chance that every hop gets through within its share of the reserve.</summary>
    public double Confidence(WireSize size, IEnumerable<Hop> hops) => hops.Aggregate(1.0, (chance, hop) =>
        chance * (1 - Risk(FramesOf(hop.DataMb), (long)((hop.DataMb * size.ReserveMb / size.RawMb / FrameMb) + 1e-9))));

    /// <summary>The chance that more than <paramref name="spare"/> frames are lost before all have arrived: a binomial tail.</summary>
    public static double Risk(long frames, long spare)
    {
        double sent = frames + spare, lost = spare + 1;
        if (lost < (sent * FrameLoss) - (8 * Math.Sqrt(sent * FrameLoss)))
        {
            return 1;
        }

        var term = Math.Exp(LogFactorial(sent) - LogFactorial(lost) - LogFactorial(sent - lost)
            + (lost * Math.Log(FrameLoss)) + ((sent - lost) * Math.Log(1 - FrameLoss)));
        var sum = 0.0;
        for (; term > sum * 1e-12; lost++)
        {
            sum += term;
            term *= (sent - lost) / (lost + 1) * FrameLoss / (1 - FrameLoss);
        }

        return Math.Min(sum, 1);
    }

    private long FramesOf(double rawMb) => Math.Max(1, (long)Math.Ceiling((rawMb * FixedGrowth / FrameMb) - 1e-9));

    private static long FewestSpareFrames(long frames, double risk)
    {
        var mean = frames * FrameLoss / (1 - FrameLoss);
        long tooFew = (long)mean - 1, enough = (long)(mean + (12 * Math.Sqrt(mean))) + 20;
        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            (tooFew, enough) = Risk(frames, middle) <= risk ? (tooFew, middle) : (middle, enough);
        }

        return enough;
    }

    // Stirling's series, good to 1e-12 from 20 on.
    private static double LogFactorial(double n) => n < 20
        ? (n < 2 ? 0 : Math.Log(n) + LogFactorial(n - 1))
        : (n * Math.Log(n)) - n + (0.5 * Math.Log(2 * Math.PI * n)) + (1 / (12 * n))
            - (1 / (360 * n * n * n)) + (1 / (1260 * Math.Pow(n, 5)));
}

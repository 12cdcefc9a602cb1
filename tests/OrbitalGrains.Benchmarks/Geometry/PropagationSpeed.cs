using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Benchmarks.Geometry;

/// <summary>
/// Each side gives the TEME position, the velocity and any error of every state, in doubles, on one thread, into memory that is
/// already allocated. Neither side's set-up of the satellites is timed.
/// </summary>
internal static class PropagationSpeed
{
    private const int Satellites = 1000;
    private const int Rounds = 10;
    private const double TargetRatio = 8;
    private const double ToleranceM = 1;

    private static readonly double[] OffsetsS = [.. Enumerable.Range(0, 1440).Select(minute => minute * 60.0)];

    public static async Task<bool> RunAsync(IReadOnlyList<ElementSet> all)
    {
        var elements = Contest.Starlinks(all).Take(Satellites).ToList();
        if (elements.Count < Satellites)
        {
            throw new CannotMeasureException($"The elements hold {elements.Count} Starlinks, and {Satellites} are needed.");
        }

        var start = Contest.StartFor(elements);
        if (!Directory.Exists(Path.Combine(Peer.Folder, "node_modules", "satellite.js")))
        {
            await Peer.RunAsync("npm", ["install", "--no-package-lock", "--ignore-scripts", "--no-audit", "--no-fund"]);
        }

        var peer = await Peer.AskAsync<Answer>("node", "bulk.mjs", new { elements, start, OffsetsS, Rounds });
        var (expected, states) = (new StateVector[Satellites * OffsetsS.Length], new StateVector[Satellites * OffsetsS.Length]);
        var propagators = elements.ConvertAll(each => (new Sgp4(each), (start - each.Epoch).TotalMinutes));
        var referenceS = Contest.BestS(Rounds, () => PropagateOneByOne(propagators, expected));
        var peerMissM = peer.LastPositionsKm.Select((km, n) => MissM(km, PositionKm(expected[(n + 1) * OffsetsS.Length - 1]))).Max();

        Console.WriteLine("| Propagator | CPU time | Million states a second | Times the peer | Farthest from `Sgp4` |");
        Console.WriteLine("|---|---|---|---|---|");
        Print($"satellite.js, WASM, {peer.Runtime}", peer.BestS, $"{peerMissM:G2} m");
        Print("`Sgp4`, one by one", referenceS, "");
        var isMet = peerMissM <= ToleranceM;
        foreach (var width in Enum.GetValues<LaneWidth>().Where(width => width <= Sgp4Batch.WidestAccelerated))
        {
            Array.Clear(states);
            var batch = new Sgp4Batch(elements, width);
            var bestS = Contest.BestS(Rounds, () => batch.Propagate(start, OffsetsS, states));
            var missM = states.Zip(expected, (state, other) => MissM(PositionKm(state), PositionKm(other))).Max();
            Print($"`Sgp4Batch`, {width}", bestS, $"{missM:G2} m");
            isMet &= missM <= ToleranceM && (width != Sgp4Batch.WidestAccelerated || peer.BestS / bestS >= TargetRatio);
        }

        Console.WriteLine($"\n{expected.Count(state => PositionKm(state) is null):N0} of the {expected.Length:N0} states are faults.");
        Console.WriteLine($"The target, {TargetRatio} times the peer and all within {ToleranceM} m, is {(isMet ? "met" : "missed")}.");
        return isMet;

        void Print(string name, double timeS, string miss) => Console.WriteLine(
            $"| {name} | {timeS * 1000:0.0} ms | {states.Length / timeS / 1e6:0.0} | {peer.BestS / timeS:0.0} | {miss} |");
    }

    private static void PropagateOneByOne(List<(Sgp4 Propagator, double StartMinutes)> satellites, StateVector[] states)
    {
        var index = 0;
        foreach (var (propagator, startMinutes) in satellites)
        {
            foreach (var offsetS in OffsetsS)
            {
                try
                {
                    states[index] = propagator.Propagate(startMinutes + offsetS / 60);
                }
                catch (PropagationException)
                {
                    states[index] = new StateVector(new Vec3(double.NaN, 0, 0), default);
                }

                index++;
            }
        }
    }

    private static Vec3? PositionKm(StateVector state) => double.IsNaN(state.PositionTemeKm.X) ? null : state.PositionTemeKm;

    // A fault agrees with a fault alone.
    private static double MissM(Vec3? aKm, Vec3? bKm) => (aKm - bKm)?.Length * 1000 ?? (aKm == bKm ? 0 : double.PositiveInfinity);

    private sealed record Answer(double BestS, Vec3?[] LastPositionsKm, string Runtime);
}

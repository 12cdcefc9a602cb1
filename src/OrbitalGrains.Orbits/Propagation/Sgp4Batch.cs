using System.Runtime.Intrinsics;
using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Orbits.Propagation;

/// <summary>The registers that a batch computes in. Each works on any processor, in software if need be.</summary>
internal enum LaneWidth
{
    Scalar,
    Vector128,
    Vector256,
    Vector512,
}

/// <summary>A state that SGP4 cannot give, by the indexes of its satellite and of its time.</summary>
public readonly record struct BatchFault(int Satellite, int Time, PropagationFault Fault);

/// <summary>
/// SGP4 for many satellites at many times, on the calling thread. Every processor gives the same bits, within a few centimetres of
/// <see cref="Sgp4"/> at worst. Deep-space states and all faults come from that class itself. Not thread-safe.
/// </summary>
public sealed class Sgp4Batch
{
    private readonly Sgp4[] _satellites;
    private readonly LaneWidth _width;

    /// <summary>A batch that computes in the widest vectors that the processor has.</summary>
    public Sgp4Batch(IEnumerable<ElementSet> elements)
        : this(elements, WidestAccelerated)
    {
    }

    internal Sgp4Batch(IEnumerable<ElementSet> elements, LaneWidth width) =>
        (_satellites, _width) = ([.. elements.Select(each => new Sgp4(each))], width);

    internal static LaneWidth WidestAccelerated =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Vector512
        : Vector256.IsHardwareAccelerated ? LaneWidth.Vector256
        : Vector128.IsHardwareAccelerated ? LaneWidth.Vector128
        : LaneWidth.Scalar;

    /// <summary>The number of satellites.</summary>
    public int Count => _satellites.Length;

    /// <summary>Fills <paramref name="states"/>: all the times of the first satellite, then those of the second, and so on.</summary>
    /// <param name="start">The time from which the offsets count.</param>
    /// <param name="offsetsS">Seconds from <paramref name="start"/>, in any order.</param>
    /// <param name="states">Has room for exactly <see cref="Count"/> states for each offset.</param>
    /// <returns>The faults, in the same order. Their states are NaN.</returns>
    public IReadOnlyList<BatchFault> Propagate(DateTimeOffset start, ReadOnlySpan<double> offsetsS, Span<StateVector> states)
    {
        Check(offsetsS, states.Length);
        List<BatchFault> faults = [];
        for (var satellite = 0; satellite < Count; satellite++)
        {
            var propagator = _satellites[satellite];
            var startMinutes = propagator.MinutesTo(start);
            var row = states.Slice(satellite * offsetsS.Length, offsetsS.Length);
            propagator.EvaluateInLanes(_width, startMinutes, offsetsS, row);
            for (var time = 0; time < row.Length; time++)
            {
                if (row[time].IsMissing)
                {
                    row[time] = propagator.Evaluate(startMinutes + offsetsS[time] / 60, out var fault);
                    if (fault is not null)
                    {
                        row[time] = StateVector.Missing;
                        faults.Add(new BatchFault(satellite, time, fault.Value));
                    }
                }
            }
        }

        return faults;
    }

    private void Check(ReadOnlySpan<double> offsetsS, int states)
    {
        var needed = (long)Count * offsetsS.Length;
        if (states != needed)
        {
            throw new ArgumentException(
                $"{Count} satellites at {offsetsS.Length} times give {needed} states, not {states}.", nameof(states));
        }

        foreach (var offsetS in offsetsS)
        {
            if (!double.IsFinite(offsetS))
            {
                throw new ArgumentOutOfRangeException(nameof(offsetsS), offsetS, "An offset must be finite.");
            }
        }
    }
}

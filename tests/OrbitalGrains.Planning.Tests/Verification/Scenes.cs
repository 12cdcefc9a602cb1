using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Schedules;
using static OrbitalGrains.Planning.Tests.Verification.Scene;

namespace OrbitalGrains.Planning.Tests.Verification;

/// <summary>Valid schedules, each as tight as it can be.</summary>
internal static class Scenes
{
    /// <summary>100 MB go from a to b through the relay, in two pieces. Two steps share b, and the results go down.</summary>
    public static Scene Pipeline()
    {
        var scene = Of("""
            {'id': 'make', 'duration_s': 10, 'output_mb': 100},
            {'id': 'work', 'duration_s': 50, 'output_mb': 20, 'depends_on': 'make'},
            {'id': 'side', 'duration_s': 30, 'output_mb': 5, 'satellite_id': 'b'},
            {'id': 'file', 'duration_s': 5, 'location': 'ground', 'depends_on': 'work'}
            """);
        var firstIn = scene.Hop(A, Relay, 10, 60);
        var firstOut = scene.Hop(Relay, B, firstIn.EndS, 60);
        var secondIn = scene.Hop(A, Relay, firstOut.EndS, 40);
        var secondOut = scene.Hop(Relay, B, secondIn.EndS, 40);
        var sideDown = scene.Hop(B, Ground, scene.PassOf(B).StartS, 5);
        var workDown = scene.Hop(B, Ground, sideDown.EndS, 20);
        return scene.With(
            [Run(0, A, 0, 10), Run(1, B, secondOut.EndS, 50), Run(2, B, secondOut.EndS + 50, 30), Run(3, Ground, workDown.EndS, 5)],
            Carry(0, 100, firstIn, firstOut, secondIn, secondOut),
            Carry(2, 5, sideDown),
            Carry(1, 20, workDown));
    }

    /// <summary>One step of each kind that the sky constrains, each at the edge of its window or pass.</summary>
    public static Scene Primitives()
    {
        var scene = Of("""
            {'id': 'night', 'type': 'eclipse', 'duration_s': 600, 'energy_budget_wh': 100, 'eclipse_policy': 'conservative'},
            {'id': 'day', 'type': 'window', 'min_tier': 'standard', 'deliver': false},
            {'id': 'talk', 'type': 'pass', 'duration_s': 200, 'max_segments': 2, 'min_pass_duration_s': 300},
            {'id': 'look', 'duration_s': 20, 'target': {'lat': 0, 'lon': -120, 'min_elevation_deg': 5}}
            """);
        var (first, second) = (scene.PassOf(Far), scene.PassOf(Far, 1));
        return scene.With(
        [
            Run(0, A, scene.EclipseOf(A).StartS, 600),
            Run(1, B, scene.EclipseOf(B).StartS - 360, 360, Tier.Maximum),
            new(2, Far, [new Interval(first.EndS - 100, first.EndS), new Interval(second.StartS, second.StartS + 100)]),
            Run(3, A, scene.PassOf(A).StartS, 20),
        ]);
    }

    /// <summary>
    /// At 100 s, a is unhealthy and hands the input and a checkpoint of "work" to b. There "side" runs a little late, and an input of
    /// "work" is on its way from the relay. An earlier result still lies on a.
    /// </summary>
    public static Scene Failover()
    {
        var scene = Of("""
            {'id': 'make', 'duration_s': 10, 'output_mb': 100},
            {'id': 'work', 'duration_s': 50, 'depends_on': ['make', 'side', 'feed', 'tick']},
            {'id': 'side', 'duration_s': 30, 'output_mb': 5},
            {'id': 'feed', 'duration_s': 10, 'output_mb': 30},
            {'id': 'tick', 'duration_s': 1},
            {'id': 'done', 'duration_s': 1, 'output_mb': 8}
            """);
        var checkpoint = new Checkpoint(1, A, ProgressS: 20, SizeMb: 25, Tier: null, SegmentsDone: 0);
        var (running, inFlight) = (Run(2, B, 69, 30), Carry(3, 30, scene.Hop(Relay, B, 99, 30)));
        var input = scene.Hop(A, B, 100, 100);
        var saved = scene.Hop(A, B, input.EndS, 25);
        var situation = new Situation
        {
            NowS = 100,
            IsUnderWay = true,
            Settled = new HashSet<int> { 0, 2, 3, 4, 5 },
            Running = [running],
            InFlight = [inFlight],
            Outputs = [new(0, A, 100), new(5, A, 8)],
            Checkpoints = [checkpoint],
        };
        return (scene with { Situation = situation }).WithStatus(A, Standing.Unhealthy, soc: 0.05).With(
            [running, Run(1, B, saved.EndS, 30) with { ResumedFrom = checkpoint }],
            inFlight,
            Carry(0, 100, input),
            Carry(1, 25, saved) with { Checkpoint = checkpoint },
            Carry(5, 8, scene.Hop(A, Ground, scene.PassOf(A).StartS, 8)));
    }
}

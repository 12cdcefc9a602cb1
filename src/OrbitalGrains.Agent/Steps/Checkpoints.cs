using OrbitalGrains.Agent.Files;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;

namespace OrbitalGrains.Agent.Steps;

/// <summary>A checkpoint's bundle: the handler's own files under <c>state</c>, and a pass step's finished <c>segments</c>.</summary>
internal static class Checkpoints
{
    public const string State = "state";
    public const string Segments = "segments";

    /// <summary>Padded, so that the order of names is the order of time.</summary>
    public static string NameOf(int segment) => $"{segment:0000}";

    /// <param name="state">A folder that the handler has finished with. It is moved.</param>
    public static async Task SaveAsync(Attempt attempt, double progressS, string? state) =>
        Commit(attempt, new(await BuildAsync(attempt, state, State), progressS, attempt.SegmentsDone));

    /// <param name="output">The segment's output. It is moved.</param>
    public static async Task SaveSegmentAsync(Attempt attempt, double progressS, string? output)
    {
        var segment = attempt.SegmentsDone + 1;
        var name = await BuildAsync(attempt, output, Path.Combine(Segments, NameOf(segment)));
        var completed = attempt.Report(EventTypes.PassSegmentCompleted) with { Segment = segment, ProgressS = progressS };
        Commit(attempt, new(name, progressS, segment), completed);
    }

    private static async Task<string> BuildAsync(Attempt attempt, string? files, string place)
    {
        var name = $"checkpoint-{Guid.CreateVersion7():N}";
        if (files is not null)
        {
            var bundle = attempt.BundlePath(name);
            Directory.CreateDirectory(Path.Combine(bundle, Segments));
            await BundleFolder.SealAsync(files);
            Directory.CreateDirectory(files);
            Directory.Move(files, Path.Combine(bundle, place));
            if (attempt.CheckpointPath is { } older)
            {
                await BundleFolder.AppendAsync(Path.Combine(older, Segments), Path.Combine(bundle, Segments), CancellationToken.None);
                await BundleFolder.SealAsync(Path.Combine(bundle, Segments));
            }
        }

        return name;
    }

    private static void Commit(Attempt attempt, LocalCheckpoint checkpoint, AgentReport? before = null)
    {
        if (attempt.Record.Stage != Stage.Running)
        {
            return;
        }

        var saved = attempt.Report(EventTypes.CheckpointSaved) with
        {
            ProgressS = checkpoint.ProgressS,
            Bundle = checkpoint.Name,
            Segment = attempt.Work.Pass is null ? null : checkpoint.SegmentsDone,
        };
        attempt.Save(
            attempt.Record with { Checkpoint = checkpoint },
            before is null ? [(saved, checkpoint.Name)] : [(before, null), (saved, checkpoint.Name)]);
        attempt.Tidy(isOwnShift: true);
    }
}

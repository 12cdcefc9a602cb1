using System.Diagnostics;
using System.Globalization;
using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Agent.Processes;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Agent.Steps;

/// <summary>The contract with a handler: its folders, its variables, and how it tells of progress and checkpoints.</summary>
internal sealed class Workbench(AgentConfig config, Attempt attempt)
{
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromSeconds(1);

    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private double _toldS;

    public string OutputFolder => PathOf("output");

    private string CheckpointFolder => PathOf("checkpoint");

    public string[] CommandOf(string handler) =>
        config.Handlers.GetValueOrDefault(handler) ?? throw new HandlerException($"this agent has no handler {Wording.Quote(handler)}");

    /// <summary>Runs the step's handler from the last checkpoint.</summary>
    /// <param name="untilS">The step's progress at the end of this run of it.</param>
    public async Task WorkAsync(string handler, double untilS, CancellationToken stop)
    {
        var inputs = attempt.Work.Inputs.Select(input => (FolderName.Of(input.Bundle.StepId), attempt.Run.PathOf(input)));
        await LayOutAsync(inputs, attempt.CheckpointPath is { } from ? Path.Combine(from, Checkpoints.State) : null, stop);
        try
        {
            await RunAsync(handler, untilS, attempt.Work.Pass is null ? null : attempt.SegmentsDone + 1, WatchAsync, stop);
        }
        catch (Exception error) when (error is HandlerException or OperationCanceledException)
        {
            // A handler that was told to stop may have saved on its way out.
            await TakeCheckpointAsync();
            throw;
        }
    }

    /// <summary>Runs the handler that folds the outputs of segments into one.</summary>
    public async Task ReduceAsync(string handler, IEnumerable<(string Name, string Folder)> segments, CancellationToken stop)
    {
        await LayOutAsync(segments, null, stop);
        await RunAsync(handler, attempt.Size.ComputeS, null, () => Task.CompletedTask, stop);
    }

    /// <summary>A handler saves by renaming a finished folder to its progress, so a checkpoint is whole or is not seen.</summary>
    public async Task TakeCheckpointAsync()
    {
        if (new DirectoryInfo(CheckpointFolder) is not { Exists: true, LinkTarget: null } folder)
        {
            return;
        }

        var saved = folder.GetDirectories().Select(entry => (entry.FullName, ProgressS: Seconds(entry.Name)))
            .Where(entry => entry.ProgressS is not null).OrderBy(entry => entry.ProgressS).ToList();
        if (saved is [.., var (newest, progressS)] && progressS > attempt.ProgressS)
        {
            await Checkpoints.SaveAsync(attempt, Math.Min(progressS.Value, attempt.Size.ComputeS), newest);
        }

        saved.ForEach(entry => BundleFolder.Delete(entry.FullName));
    }

    private static double? Seconds(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value : null;

    private string PathOf(string name) => Path.Combine(attempt.WorkFolder, name);

    /// <summary>The handler gets copies, so that nothing it does to them can harm a retry or another step.</summary>
    private async Task LayOutAsync(IEnumerable<(string Name, string Folder)> inputs, string? state, CancellationToken stop)
    {
        BundleFolder.Renew(attempt.WorkFolder);
        string[] folders = [PathOf("input"), PathOf("resume"), OutputFolder, CheckpointFolder, Path.GetDirectoryName(attempt.LogPath)!];
        Array.ForEach(folders, folder => Directory.CreateDirectory(folder));
        foreach (var (name, folder) in inputs)
        {
            await BundleFolder.AppendAsync(folder, Path.Combine(PathOf("input"), name), stop);
        }

        await (state is null ? Task.CompletedTask : BundleFolder.AppendAsync(state, PathOf("resume"), stop));
    }

    private async Task RunAsync(string handler, double untilS, int? segment, Func<Task> watch, CancellationToken stop)
    {
        var launch = new Launch(CommandOf(handler), attempt.WorkFolder, attempt.LogPath, Variables(untilS, segment))
        {
            Timeout = TimeSpan.FromSeconds(Math.Min(attempt.Work.OverrunAfterWallS, int.MaxValue)),
            Grace = config.StopGrace,
            BeforeStart = group => attempt.Save(attempt.Record with { Process = group }),
            Watch = () =>
            {
                LogFile.Trim(attempt.LogPath);
                return watch();
            },
        };
        string? failure;
        try
        {
            failure = await launch.RunAsync(stop);
        }
        finally
        {
            attempt.Save(attempt.Record with { Process = null });
            LogFile.Trim(attempt.LogPath);
        }

        if (failure is not null)
        {
            var lastLine = LogFile.LastLine(attempt.LogPath);
            throw new HandlerException(
                $"handler {Wording.Quote(handler)} {failure}{(lastLine.Length > 0 ? $"; its log ends: {lastLine}" : "")}");
        }
    }

    private async Task WatchAsync()
    {
        await TakeCheckpointAsync();
        if (_sinceProgress.Elapsed > ProgressEvery && Seconds(LogFile.LastLine(PathOf("progress"))) is { } progressS && progressS > _toldS
            && attempt.Record.Stage == Stage.Running)
        {
            _sinceProgress.Restart();
            attempt.Tell(attempt.Report(EventTypes.StepProgress) with { ProgressS = Math.Min(_toldS = progressS, attempt.Size.ComputeS) });
        }
    }

    private Dictionary<string, string> Variables(double untilS, int? segment) => new Dictionary<string, string?>
    {
        ["DEPLOYMENT_ID"] = attempt.Run.Workload.DeploymentId,
        ["SATELLITE_ID"] = attempt.Run.Workload.SatelliteId,
        ["STEP_ID"] = attempt.Work.StepId,
        ["ATTEMPT"] = Text(attempt.Work.Attempt),
        ["INPUT_DIR"] = PathOf("input"),
        ["OUTPUT_DIR"] = OutputFolder,
        ["RESUME_DIR"] = PathOf("resume"),
        ["CHECKPOINT_DIR"] = CheckpointFolder,
        ["PROGRESS_FILE"] = PathOf("progress"),
        ["WORK_S"] = Text(attempt.Size.ComputeS),
        ["RESUME_FROM_S"] = Text(attempt.ProgressS),
        ["UNTIL_S"] = Text(untilS),
        ["CHECKPOINT_INTERVAL_S"] = Text(attempt.Work.CheckpointIntervalS),
        ["TIER"] = attempt.Record.Tier is { } tier ? Json.Word(tier) : null,
        ["SEGMENT"] = Text(segment),
        ["MEMORY_MB"] = Text(attempt.Size.MemoryMb),
        ["OUTPUT_MB"] = Text(attempt.Size.OutputMb),
        ["ENERGY_BUDGET_WH"] = Text(attempt.Work.Eclipse?.BudgetWh),
        ["TIMEOUT_S"] = Text(attempt.Work.OverrunAfterWallS),
        ["STOP_GRACE_S"] = Text(config.StopGrace.TotalSeconds),
        ["SPEED"] = Text(attempt.Run.Workload.PlanData.Speed),
    }.Where(variable => variable.Value is not null).ToDictionary(variable => variable.Key, variable => variable.Value!);

    private static string? Text(double? number) => number?.ToString("0.###", CultureInfo.InvariantCulture);
}

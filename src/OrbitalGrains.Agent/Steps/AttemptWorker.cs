using OrbitalGrains.Agent.Config;
using OrbitalGrains.Agent.Files;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Planning.Jobs;

namespace OrbitalGrains.Agent.Steps;

/// <summary>Takes a running attempt from its last checkpoint to its end, or until its shift is stopped.</summary>
/// <param name="mayCompute">Whether it may take its share of the processor now.</param>
internal sealed class AttemptWorker(AgentConfig config, Attempt attempt, Shift shift, Func<bool> mayCompute, AgentLog log)
{
    private readonly Workbench _bench = new(config, attempt);
    private readonly StepWork _work = attempt.Work;

    public async Task RunAsync()
    {
        using var span = attempt.StartSpan("attempt");
        var ending = await TryWorkAsync();
        span?.SetTag("orbital.ending", ending?.Type);
        var (record, logParcel) = (attempt.Record, ((AgentReport?)null, (string?)BundleRef.Log));
        if (record.Stage == Stage.Discarded)
        {
            attempt.Save(record, logParcel);
        }
        else if (record.Stage == Stage.Running && ending is not null)
        {
            log.Tell($"{attempt}: {ending.Type}{(ending.Reason is null ? "" : $", {ending.Reason}")}");

            // The log goes first, so that it is there when the run ends. Only a failover has no time for that.
            var isDone = ending.Type == EventTypes.StepCompleted;
            var parcel = (ending, isDone ? BundleRef.Output : null);
            attempt.Save(
                record with { Stage = isDone ? Stage.Completed : Stage.Ended },
                ending.Type == EventTypes.Failover ? [parcel, logParcel] : [logParcel, parcel]);
        }

        attempt.Shift = null;
        shift.Dispose();
        attempt.Tidy();
    }

    /// <returns>The report that ends the attempt; null if it has not ended.</returns>
    private async Task<AgentReport?> TryWorkAsync()
    {
        try
        {
            await _bench.TakeCheckpointAsync();
            await (_work.Pass is { } pass ? WorkInSegmentsAsync(pass) : WorkAtOnceAsync());
            return attempt.Report(EventTypes.StepCompleted);
        }
        catch (Exception error) when (error is OperationCanceledException or HandlerException || MachineFault.Explains(error))
        {
            return shift.Token.IsCancellationRequested ? shift.Ending
                : attempt.Report(EventTypes.StepFailed) with { Reason = error.Message };
        }
    }

    private async Task WorkAtOnceAsync()
    {
        await TakeProcessorAsync(double.NegativeInfinity);
        if (await ComputeAsync(attempt.Size.ComputeS) is { } output)
        {
            await KeepAsOutputAsync(output);
        }
    }

    private async Task WorkInSegmentsAsync(PassTerms pass)
    {
        // Found out now, and not after the last pass.
        var reducer = _work.Handler is null || pass.MergeStrategy != MergeStrategy.Reduce ? null
            : pass.ReduceHandler ?? throw new HandlerException("merge_strategy is reduce, and the step names no reduce_handler");
        _ = reducer is null ? null : _bench.CommandOf(reducer);

        var (segment, untilS) = (_work.Checkpoint?.SegmentsDone ?? 0, _work.Checkpoint?.ProgressS ?? 0);
        foreach (var (index, time) in _work.Segments.Index())
        {
            untilS = index == _work.Segments.Count - 1 ? attempt.Size.ComputeS : untilS + (time.DurationS * _work.ComputeSpeed);
            if (++segment > attempt.SegmentsDone)
            {
                await WorkSegmentAsync(segment, time.StartS, untilS);
            }
        }

        if (_work.Handler is not null)
        {
            await MergeAsync(pass.MergeStrategy, reducer);
        }
    }

    private async Task WorkSegmentAsync(int segment, double startS, double untilS)
    {
        await TakeProcessorAsync(startS);
        if (attempt.Record.SegmentsStarted < segment)
        {
            var started = attempt.Report(EventTypes.PassSegmentStarted) with { Segment = segment };
            attempt.Save(attempt.Record with { SegmentsStarted = segment }, (started, null));
        }

        await Checkpoints.SaveSegmentAsync(attempt, untilS, await ComputeAsync(untilS));
    }

    private async Task TakeProcessorAsync(double fromS)
    {
        shift.IsComputing &= attempt.Run.NowS >= fromS;
        await Pace.UntilAsync(() => shift.IsComputing || (attempt.Run.NowS >= fromS && mayCompute()), shift.Token);
        shift.Token.ThrowIfCancellationRequested();
        shift.IsComputing = true;
    }

    /// <returns>The folder of what it made; null for a step with no handler.</returns>
    private async Task<string?> ComputeAsync(double untilS)
    {
        if (_work.Handler is { } handler)
        {
            await _bench.WorkAsync(handler, untilS, shift.Token);
            return _bench.OutputFolder;
        }

        var (fromS, startedS, everyS) = (attempt.ProgressS, attempt.Run.NowS, _work.CheckpointIntervalS);
        while (fromS + ((attempt.Run.NowS - startedS) * _work.ComputeSpeed) is var progressS && progressS < untilS)
        {
            if (everyS > 0 && Math.Floor(progressS / everyS) * everyS is var savedS && savedS > attempt.ProgressS)
            {
                await Checkpoints.SaveAsync(attempt, savedS, null);
            }

            await Task.Delay(Pace.Tick, shift.Token);
        }

        return null;
    }

    private async Task MergeAsync(MergeStrategy strategy, string? reducer)
    {
        var segments = Enumerable.Range(1, attempt.SegmentsDone).Select(Checkpoints.NameOf)
            .Select(name => (Name: name, Folder: Path.Combine(attempt.CheckpointPath!, Checkpoints.Segments, name))).ToList();
        if (reducer is not null)
        {
            await TakeProcessorAsync(double.NegativeInfinity);
            await _bench.ReduceAsync(reducer, segments, shift.Token);
        }
        else
        {
            BundleFolder.Renew(_bench.OutputFolder);
            foreach (var (_, folder) in strategy == MergeStrategy.Latest ? segments[^1..] : segments)
            {
                await BundleFolder.AppendAsync(folder, _bench.OutputFolder, shift.Token);
            }
        }

        await KeepAsOutputAsync(_bench.OutputFolder);
    }

    private async Task KeepAsOutputAsync(string folder)
    {
        await BundleFolder.SealAsync(folder);
        Directory.CreateDirectory(folder);
        var output = attempt.BundlePath(BundleRef.Output);
        BundleFolder.Delete(output);
        Directory.CreateDirectory(Path.GetDirectoryName(output)!);
        Directory.Move(folder, output);
    }
}

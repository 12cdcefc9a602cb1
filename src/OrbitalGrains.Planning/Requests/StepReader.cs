using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Reads one step and fills in its defaults.</summary>
internal static class StepReader
{
    private const double DefaultOnboardDurationS = 60;
    private const double DefaultTargetMaskDeg = 30;
    private const int MaxCheckpoints = 10_000;
    private const string TierDecides = "a window step takes this from its tier";

    private static readonly Requirements Defaults = new();
    private static readonly Bounds Compute = new("a share of the processor (1 is all of it)", 0, 1000);
    private static readonly Bounds Ratio = new("a ratio of output to input", 0, 1e6);

    /// <summary>Null for a step with no id, whose other faults are still told.</summary>
    public static StepEntry? Read(FieldSet fields)
    {
        var id = fields["id"].Required("a name for the step, unique in the job").Id();
        fields.BelongTo("step", id);
        var type = fields["type"].Word<StepType>() ?? StepType.Standard;
        var target = fields["target"].IsGiven ? fields["target"].Object(ReadTarget) : null;
        var location = ReadLocation(fields["location"], type, hasTarget: target is not null);
        var (requires, statedPowerW) = fields["requires"].Object(needs => ReadRequirements(needs, type));
        var (durationS, outputMb) = ReadWork(fields, type, location);
        var (conditions, timeoutS) = AutonomyReader.ReadConditions(fields, Transition.Starting);
        var (_, pins) = fields.OneOf("satellite_id", "eligible_satellites");

        var step = new Step
        {
            Id = id ?? "",
            Name = fields["name"].Text() ?? id ?? "",
            Location = location,
            DependsOn = [.. fields["depends_on"].List(JobReader.MaxSteps).Select(parent => parent.Id()).OfType<string>().Distinct()],
            DurationS = durationS,
            OutputDataMb = outputMb,
            Requires = requires,
            EligibleSatellites = ReadPins(pins, location),
            Target = target,
            Deliver = fields["deliver"].Flag() ?? true,
            CheckpointIntervalS = fields["checkpoint_interval_s"].Number(Bounds.DurationS) ?? 0,
            CheckpointMb = ReadCargoMb(fields["checkpoint_mb"]),
            RetryPolicy = fields["retry_policy"].Word<RetryPolicy>() ?? RetryPolicy.RetryImmediate,
            MaxRetries = fields["max_retries"].Count(0) ?? 1,
            Handler = fields["handler"].Text(),
            RequireStartingAfter = [.. conditions.Select(c => c.Peer)],
            ConditionTimeoutS = timeoutS,
        };
        step = PrimitiveReader.WithTerms(step, type, fields, statedPowerW);
        CheckCheckpoints(step, fields["checkpoint_interval_s"]);
        return id is null ? null : new StepEntry(step, fields.Self, pins);
    }

    /// <summary>The size of something that may be sent. Less than a byte counts as one.</summary>
    public static double? ReadCargoMb(Field field) => field.Number(Bounds.SizeMb) is { } sizeMb ? AtLeastAByte(sizeMb) : null;

    private static double AtLeastAByte(double sizeMb) => sizeMb > 0 ? Math.Max(sizeMb, Bounds.ByteMb) : 0;

    private static Orbits.Geometry.Site ReadTarget(FieldSet fields)
    {
        fields.Allow("name");
        return OptionsReader.ReadSite(fields, DefaultTargetMaskDeg);
    }

    private static StepLocation ReadLocation(Field field, StepType type, bool hasTarget)
    {
        var location = field.Word<StepLocation>() ?? StepLocation.Onboard;
        if (type == StepType.Standard && !hasTarget)
        {
            return location;
        }

        if (location == StepLocation.Ground)
        {
            field.Refuse($"onboard for a step {(hasTarget ? "with a target" : $"of type {Json.Word(type)}")}");
        }

        return StepLocation.Onboard;
    }

    private static (Requirements, double? StatedPowerW) ReadRequirements(FieldSet fields, StepType type)
    {
        var statedPowerW = fields["power_w"].Number(Bounds.PowerW);
        var powerW = statedPowerW ?? Defaults.PowerW;
        if (type == StepType.Window)
        {
            fields["memory_mb"].Ignore(TierDecides);
        }

        var requires = new Requirements(
            powerW,
            fields["compute"].Number(Compute) ?? Defaults.Compute,
            fields["thermal_w"].Number(Bounds.PowerW) ?? powerW,
            fields["memory_mb"].Number(Bounds.SizeMb) ?? Defaults.MemoryMb,
            fields["storage_mb"].Number(Bounds.SizeMb) ?? Defaults.StorageMb);
        return (requires, statedPowerW);
    }

    private static (double DurationS, double OutputMb) ReadWork(FieldSet fields, StepType type, StepLocation location)
    {
        var (duration, output) = (fields["duration_s", "compute_s"], fields["output_data_mb", "output_mb"]);
        var (input, ratio) = (fields["input_data_mb", "input_mb"], fields["data_reduction_ratio"]);
        var (durationS, outputMb, reducedMb) =
            (duration.Number(Bounds.DurationS), ReadCargoMb(output), input.Number(Bounds.SizeMb) * ratio.Number(Ratio));
        if (type == StepType.Window)
        {
            Array.ForEach([duration, output, ratio], field => field.Ignore(TierDecides));
            return (0, 0);
        }

        if (!duration.IsGiven && location != StepLocation.Ground)
        {
            fields.Findings.Warn("default_duration", $"{duration.Label} is not given, so the step takes {DefaultOnboardDurationS} s.");
        }

        if (!output.IsGiven && input.IsGiven != ratio.IsGiven)
        {
            var lacking = input.IsGiven ? ratio : input;
            fields.Findings.Warn("default_output", $"Neither {lacking.Label} nor output_data_mb is given, so the step's output is 0 MB.");
        }

        if (!output.IsGiven && reducedMb > Bounds.SizeMb.Max)
        {
            ratio.Refuse($"small enough that the output is {Bounds.SizeMb}");
        }

        return (durationS ?? (location == StepLocation.Ground ? 0 : DefaultOnboardDurationS), outputMb ?? AtLeastAByte(reducedMb ?? 0));
    }

    private static List<string>? ReadPins(Field pins, StepLocation location)
    {
        var entries = pins.List(FleetReader.MaxSatellites);
        if (entries.Count > 0 && location != StepLocation.Ground)
        {
            return [.. entries.Select(entry => entry.Id()).OfType<string>()];
        }

        pins.Ignore(location == StepLocation.Ground ? "the step runs on the ground" : "it names no satellite, so all are eligible");
        return null;
    }

    private static void CheckCheckpoints(Step step, Field interval)
    {
        var longestS = JobSize.LongestS(step);
        if (step.CheckpointIntervalS > 0 && step.CheckpointIntervalS < longestS / MaxCheckpoints)
        {
            interval.Refuse(
                $"0, or at least {Wording.Number(longestS / MaxCheckpoints)} s: a step saves {MaxCheckpoints} checkpoints at most");
        }
    }
}

using OrbitalGrains.Planning.Fleets;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Planning.Requests;

/// <summary>Reads the terms of eclipse, window and pass steps.</summary>
internal static class PrimitiveReader
{
    /// <summary>Under this floor, an aggressive eclipse step may leave the battery with little in hand.</summary>
    private const double LowBatteryFloor = 0.3;

    private static readonly Bounds EnergyWh = new("an energy in Wh", 0, 1e9);
    private static readonly Bounds Priority = new("a number", -1e9, 1e9);

    private static readonly Dictionary<Tier, Work> DefaultTiers = new()
    {
        [Tier.Minimal] = new(30, 256, 10),
        [Tier.Standard] = new(90, 512, 50),
        [Tier.Enhanced] = new(180, 1024, 120),
        [Tier.Maximum] = new(360, 2048, 300),
    };

    private static readonly (StepType Type, string Why, string[] Names)[] OwnFields =
    [
        (StepType.Eclipse, "only a step of type eclipse has it", ["energy_budget_wh", "eclipse_policy", "min_battery_soc", "priority"]),
        (StepType.Window, "only a step of type window has it", ["quality_tiers", "min_tier", "preferred_tier"]),
        (StepType.Pass, "only a step of type pass has it", ["merge_strategy", "reduce_handler", "max_segments", "min_pass_duration_s"]),
    ];

    public static Step WithTerms(Step step, StepType type, FieldSet fields, double? statedPowerW)
    {
        foreach (var (_, why, names) in OwnFields.Where(own => own.Type != type))
        {
            Array.ForEach(names, name => fields[name].Ignore(why));
        }

        return type switch
        {
            StepType.Eclipse => step with { Eclipse = ReadEclipse(fields, step.DurationS, statedPowerW) },
            StepType.Window => step with { Window = ReadWindow(fields) },
            StepType.Pass => step with { Pass = ReadPass(fields, step.Handler) },
            _ => step,
        };
    }

    /// <summary>Whether a budget pays for a power throughout a step. A budget that was rounded to nine digits still does.</summary>
    public static bool Covers(double budgetWh, double powerW, double durationS) => budgetWh >= powerW * durationS / 3600 * (1 - 1e-9);

    private static EclipseTerms ReadEclipse(FieldSet fields, double durationS, double? statedPowerW)
    {
        var floor = fields["min_battery_soc"];
        var statedSoc = floor.Number(Bounds.Share);
        if (statedSoc < Limits.MinSoc)
        {
            fields.Findings.Warn(
                "min_battery_soc_raised",
                $"{floor.Label} is {statedSoc}, but no plan lets the charge fall under {Limits.MinSoc}, so that holds.");
        }

        var terms = new EclipseTerms
        {
            EnergyBudgetWh = ReadBudgetWh(fields["energy_budget_wh"], durationS, statedPowerW),
            Policy = fields["eclipse_policy"].Word<EclipsePolicy>() ?? EclipsePolicy.Balanced,
            MinBatterySoc = Math.Max(Limits.MinSoc, statedSoc ?? 0),
            Priority = fields["priority"].Number(Priority) ?? 0,
        };
        if (terms is { Policy: EclipsePolicy.Aggressive, MinBatterySoc: < LowBatteryFloor })
        {
            fields.Findings.Warn(
                "aggressive_eclipse_policy",
                $"{fields["eclipse_policy"].Label} is aggressive and min_battery_soc is only {terms.MinBatterySoc}, so the step may leave "
                + $"the battery close to a failover. Set min_battery_soc to {LowBatteryFloor} or more to keep a margin.");
        }

        return terms;
    }

    private static double? ReadBudgetWh(Field field, double durationS, double? statedPowerW)
    {
        if (field.Number(EnergyWh) is not { } budgetWh)
        {
            return null;
        }

        if (durationS == 0)
        {
            field.Refuse("left out of a step that takes no time. Give the step a duration_s");
        }
        else if (statedPowerW is { } powerW && !Covers(budgetWh, powerW, durationS))
        {
            field.Refuse($"at least {Wording.Number(powerW * durationS / 3600)} Wh, which power_w {powerW} draws in {durationS} s");
        }
        else if (Bounds.PowerW.Max * durationS / 3600 is var mostWh && budgetWh > mostWh)
        {
            field.Refuse($"at most {Wording.Number(mostWh)} Wh, which is {Wording.Number(Bounds.PowerW.Max)} W for {durationS} s");
        }

        return budgetWh;
    }

    private static WindowTerms ReadWindow(FieldSet fields)
    {
        var (given, least, preferred) = (fields["quality_tiers"], fields["min_tier"], fields["preferred_tier"]);
        if (!given.IsGiven)
        {
            var figures = DefaultTiers.Select(t => $"{Json.Word(t.Key)} {t.Value.ComputeS}/{t.Value.MemoryMb}/{t.Value.OutputMb}");
            fields.Findings.Warn(
                "default_tiers", $"{given.Label} is not given, so these hold (s/memory MB/output MB): {string.Join(", ", figures)}.");
        }

        var tiers = given.IsGiven ? given.Object(ReadTiers) : DefaultTiers;
        var terms = new WindowTerms(tiers, least.Word<Tier>() ?? Tier.Minimal, preferred.Word<Tier>() ?? tiers.Keys.DefaultIfEmpty().Max());
        if (tiers.Count > 0 && !terms.AllowedTiersBestFirst().Any())
        {
            (least.IsGiven ? least : preferred).Fault(
                $"leaves no tier: none of the step's ({string.Join(", ", tiers.Keys.Select(Json.Word))}) lies from min_tier "
                + $"{Json.Word(terms.MinTier)} up to preferred_tier {Json.Word(terms.PreferredTier)}. Widen that range.");
        }

        return terms;
    }

    private static Dictionary<Tier, Work> ReadTiers(FieldSet fields)
    {
        var tiers = DefaultTiers
            .Select(tier => (tier.Key, Default: tier.Value, Field: fields[Json.Word(tier.Key)]))
            .Where(tier => tier.Field.IsGiven)
            .ToDictionary(tier => tier.Key, tier => tier.Field.Object(work => ReadTier(work, tier.Default)));
        if (tiers.Count == 0)
        {
            fields.Self.Fault($"holds no tier; it must hold at least {Field.OneOf<Tier>()}.");
        }

        return tiers;
    }

    private static Work ReadTier(FieldSet fields, Work defaults)
    {
        var (compute, memory, output) = (fields["compute_s", "duration_s"], fields["memory_mb"], fields["output_mb", "output_data_mb"]);
        return new(
            compute.Number(Bounds.DurationS) ?? Default(compute, defaults.ComputeS),
            memory.Number(Bounds.SizeMb) ?? Default(memory, defaults.MemoryMb),
            StepReader.ReadCargoMb(output) ?? Default(output, defaults.OutputMb));

        static double Default(Field field, double value)
        {
            field.Findings.Warn("default_tier_figure", $"{field.Label} is not given, so it is {value}, as in the default tier.");
            return value;
        }
    }

    private static PassTerms ReadPass(FieldSet fields, string? handler)
    {
        var (strategy, reducer) = (fields["merge_strategy"].Word<MergeStrategy>() ?? MergeStrategy.Concat, fields["reduce_handler"]);
        if (strategy != MergeStrategy.Reduce)
        {
            reducer.Ignore("only the merge_strategy reduce has one");
        }
        else if (handler is not null && !reducer.IsGiven)
        {
            fields.Findings.Warn(
                "no_reduce_handler", $"{reducer.Label} is not given, so a live run cannot merge the segments and fails the step.");
        }

        return new(strategy, fields["max_segments"].Count(1), fields["min_pass_duration_s"].Number(Bounds.DurationS) ?? 0)
        {
            ReduceHandler = strategy == MergeStrategy.Reduce ? reducer.Text() : null,
        };
    }
}

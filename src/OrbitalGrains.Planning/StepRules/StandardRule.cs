namespace OrbitalGrains.Planning.StepRules;

/// <summary>A standard step runs without a break, whenever its target is in view and the bus allows.</summary>
internal sealed class StandardRule : IStepRule
{
    public static StandardRule Instance { get; } = new();

    public Sitting? Fit(Berth berth, double readyS, double limitS)
    {
        var need = berth.NeedAt(null);
        return berth.EarliestStartS(need, new(readyS, limitS), berth.Ledger.Limits) is { } startS
            ? Sitting.From(startS, need.DurationS)
            : null;
    }

    public string Explain(Berth berth, double readyS, double limitS)
    {
        var need = berth.NeedAt(null);
        return readyS + need.DurationS > limitS
            ? $"it takes {need.DurationS:0.#} s and cannot start before {readyS:0.#} s, "
                + $"so it ends {readyS + need.DurationS - limitS:0.#} s late"
            : berth.Obstacle(need, [new(readyS, limitS)]);
    }
}

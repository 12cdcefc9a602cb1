using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Documents;

/// <summary>The chain of steps that ends the plan, each held up by the output or the processor time of the one before.</summary>
/// <param name="Bottleneck">What takes most of the chain's time.</param>
/// <param name="Explanation">The same in a sentence, with the step that accounts for most of it.</param>
internal sealed record CriticalPathDocument(IReadOnlyList<string> Steps, double DurationS, Bottleneck Bottleneck, string Explanation)
{
    public static CriticalPathDocument Of(Mission mission, Schedule schedule, Waits waits)
    {
        var (path, spent) = Trace(schedule, waits);
        var most = spent.GroupBy(part => part.Cause).MaxBy(parts => parts.Sum(part => part.TimeS))!;
        var mostS = most.Sum(part => part.TimeS);
        var (worst, worstS) = most.AggregateBy(part => part.Step, 0.0, (sumS, part) => sumS + part.TimeS).MaxBy(step => step.Value);
        var whose = most.Key is Bottleneck.Transfer or Bottleneck.LinkWait ? "the output of " : "";
        var explanation = $"{mostS:0.#} s of the {schedule.EndS:0.#} s go to {Words(most.Key)}; "
            + $"{whose}{mission.Job.Steps[worst].Id} accounts for {worstS:0.#} s of that.";
        return new([.. path.Select(placement => mission.Job.Steps[placement.Step].Id)], Digits.Round(schedule.EndS), most.Key, explanation);
    }

    public static string Words(Bottleneck cause) => cause switch
    {
        Bottleneck.OnboardCompute => "computing on board",
        Bottleneck.GroundCompute => "computing on the ground",
        Bottleneck.BusyProcessor => "waiting for a busy processor",
        Bottleneck.Transfer => "sending data",
        Bottleneck.LinkWait => "waiting for a link",
        Bottleneck.TargetWait => "waiting for the target to come into view",
        Bottleneck.EclipseWait => "waiting for an eclipse with time and energy enough",
        Bottleneck.WindowWait => "waiting for a window with time enough",
        Bottleneck.PassWait => "waiting for ground passes",
        _ => "waiting for a margin of battery, heat or storage",
    };

    /// <summary>Walks back from whatever ends last, and accounts for the time on the way.</summary>
    private static (List<Placement> Path, List<(Bottleneck Cause, int Step, double TimeS)> Spent) Trace(Schedule schedule, Waits waits)
    {
        var (path, blocks) = (waits.CriticalPath(), false);
        var spent = new List<(Bottleneck, int, double)>();
        if (schedule.Transfers.MaxBy(t => t.EndS) is { } last && last.EndS > path[^1].EndS)
        {
            AccountForDelivery(path[^1], last.To);
        }

        foreach (var current in Enumerable.Reverse(path))
        {
            var (wait, workS) = (waits.Of(current), current.Segments.Sum(s => s.DurationS));
            var work =
                blocks ? Bottleneck.BusyProcessor : current.Place == Place.Ground ? Bottleneck.GroundCompute : Bottleneck.OnboardCompute;
            spent.Add((work, current.Step, workS));
            spent.Add((Bottleneck.PassWait, current.Step, current.Segments.Count > 1 ? current.EndS - current.StartS - workS : 0));
            blocks = wait.Blocker is not null;
            if (!blocks && wait.Cause is { } cause)
            {
                spent.Add((cause, current.Step, current.StartS - wait.ReadyS));
            }

            if (!blocks && wait.LastInput is { } parent)
            {
                AccountForDelivery(parent, current.Place);
            }
        }

        return (path, spent);

        void AccountForDelivery(Placement maker, int place)
        {
            var (hops, visited) = (new List<Hop>(), new HashSet<int>());
            for (; visited.Add(place) && waits.DeliveryOf(maker.Step, place) is { } transfer; place = transfer.From)
            {
                hops.AddRange(transfer.Hops);
            }

            var (sendingS, reachedS) = (0.0, maker.EndS);
            foreach (var hop in hops.OrderBy(hop => hop.StartS))
            {
                sendingS += Math.Max(0, hop.EndS - Math.Max(reachedS, hop.StartS));
                reachedS = Math.Max(reachedS, hop.EndS);
            }

            spent.Add((Bottleneck.Transfer, maker.Step, sendingS));
            spent.Add((Bottleneck.LinkWait, maker.Step, reachedS - maker.EndS - sendingS));
        }
    }
}

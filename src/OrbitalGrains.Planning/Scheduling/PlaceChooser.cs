using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning.Scheduling;

/// <summary>
/// Picks one step's place by branch and bound. Places come up in the order in which its main input can reach them and get a hopeful
/// estimate; the most promising are then booked for real and taken back, until no estimate beats the best real score.
/// </summary>
internal sealed class PlaceChooser(Draft draft, Assignment assignment)
{
    private const int MostInputsExplored = 4;
    private const int MostTrials = 6;
    private const int MostFailedTrials = 12;

    // Among places from which the output is as soon where it is needed, the one that is free again first wins.
    private const double OwnEndWeight = 1e-3;

    private readonly Problem _problem = draft.Problem;
    private readonly Strategy _strategy = draft.Strategy;
    private readonly int _step = assignment.Task.Index;
    private readonly PriorityQueue<int, (double Score, int Found)> _candidates = new();
    private Onward[] _onward = [];
    private RouteSearch[] _searches = [];
    private int _found;
    private Func<int, int, bool>? _prefers;

    /// <summary>
    /// Books the step, its inputs' transfers and the delivery of its result. False, with nothing booked, if it has no place.
    /// </summary>
    public bool BookBest()
    {
        if (_problem.OnlyPlaceFor(_step) is { } only)
        {
            return IsOpen(only) && Book(only);
        }

        return (_strategy.PreferredPlace?.Invoke(_step) is { } preferred && IsOpen(preferred) && Book(preferred))
            || BookBestOf(_strategy.Prefers)
            || (_strategy.Prefers is not null && BookBestOf(null));
    }

    private bool IsOpen(int place) => draft.Router.Network.Has(place) && _problem.Allows(_step, place)
        && (place == Place.Ground || assignment.Task.Misfit(_problem.Theatre.Satellites[place].Bus) is null);

    private bool Book(int place)
    {
        var mark = draft.Ledger.Journal.Mark;
        if (draft.TryPlace(assignment, place, _strategy.LimitS) is not null && draft.TryDeliver(_step, _strategy.LimitS))
        {
            return true;
        }

        draft.Ledger.Journal.RollBackTo(mark);
        return false;
    }

    private bool BookBestOf(Func<int, int, bool>? prefers)
    {
        (_prefers, _onward) = (prefers, Onward.Of(draft, _step));
        _candidates.Clear();
        _searches =
        [
            .. assignment.Inputs.OrderByDescending(cargo => cargo.Copies.Min(copy => copy.AvailableS) + Problem.TypicalSendS(cargo.SizeMb))
                .Take(MostInputsExplored).Select(cargo => draft.Router.Explore(cargo, _strategy.LimitS)),
        ];
        if (_searches.Length == 0)
        {
            Array.ForEach(draft.Router.Network.Places, place => Consider(place, double.PositiveInfinity));
        }

        (int? Place, double Score) best = (null, double.PositiveInfinity);
        var isHurried = draft.IsHurried();
        var mostFailures = _strategy.IsThorough ? int.MaxValue : MostFailedTrials;
        for (var trials = 0; trials < (best.Place is null ? mostFailures : MostTrials); trials++)
        {
            FindCandidates(best.Score);
            if (!_candidates.TryDequeue(out var place, out var estimate) || estimate.Score >= best.Score - 1e-6)
            {
                break;
            }

            if (isHurried && Book(place))
            {
                return true;
            }

            if (!isHurried && Trial(place, best.Score) is var score && score < best.Score)
            {
                best = (place, score);
            }
        }

        return best.Place is { } chosen && Book(chosen);
    }

    /// <summary>Follows the main input outward until no place further off could beat the front of the queue.</summary>
    private void FindCandidates(double bestScore)
    {
        var leastS = assignment.Task.Tiers.Min(assignment.Task.WorkS) / draft.Router.Network.FastestCompute;
        while (_searches.Length > 0)
        {
            var boundS = Math.Min(bestScore, _candidates.TryPeek(out _, out var front) ? front.Score : double.PositiveInfinity);
            if (_searches[0].ReachNext((boundS / (1 + OwnEndWeight)) - leastS) is not { } place)
            {
                return;
            }

            Consider(place, bestScore - leastS);
        }
    }

    private void Consider(int place, double boundS)
    {
        if (_prefers?.Invoke(_step, place) == false || !IsOpen(place))
        {
            return;
        }

        var (readyS, hops) = (Math.Max(assignment.AfterS, IntakeEndS(place)), 0);
        foreach (var search in _searches)
        {
            if (search.Reach(place, boundS) is not var (arrivalS, legs))
            {
                return;
            }

            (readyS, hops) = (Math.Max(readyS, arrivalS), hops + legs);
        }

        if (draft.Fit(assignment.Task, place, readyS, _strategy.LimitS) is { } sitting)
        {
            var outputMb = assignment.Task.Step.WorkAt(sitting.Tier).OutputMb;
            var away = outputMb > 0 ? Array.FindAll(_onward, next => next.Place != place) : [];
            var neededS = away
                .Select(next => GuessArrivalS(place, next.Place, next.SizeMb ?? outputMb, sitting.EndS + next.AfterS) - next.AfterS)
                .Append(sitting.EndS).Max();
            _candidates.Enqueue(place, (Score(place, sitting.Tier, sitting.EndS, neededS, hops + away.Length, 0), _found++));
        }
    }

    /// <summary>The inputs that are elsewhere share the place's terminals, which no search for one of them sees.</summary>
    private double IntakeEndS(int place)
    {
        if (place == Place.Ground || assignment.Inputs.Count < 2)
        {
            return 0;
        }

        var bus = _problem.Theatre.Satellites[place].Bus;
        var (endS, intakeMbps) = (0.0, (bus.IslTerminals * Link.MaxRateMbps) + bus.UplinkMbps);
        foreach (var input in assignment.Inputs)
        {
            endS = input.At(place) is null ? Math.Max(endS, input.Copies[0].AvailableS) + (input.SizeMb * 8 / intakeMbps) : endS;
        }

        return endS;
    }

    /// <summary>By the direct link if it is open soon, and otherwise as if relays stood ready.</summary>
    private double GuessArrivalS(int from, int to, double sizeMb, double readyS)
    {
        var relayedS = readyS + (2.5 * Problem.TypicalSendS(sizeMb)) + 0.05;
        var limitS = to == Place.Ground ? _strategy.LimitS : Math.Min(relayedS, _strategy.LimitS);
        var directS = draft.Router.Legs.Send(from, to, draft.Router.ParcelOf(sizeMb), isHandOver: true, readyS, limitS);

        // Where there are no relays after all, the satellite whose own pass comes first should be the first to be tried.
        return directS <= relayedS ? directS : relayedS + (1e-4 * (Math.Min(directS, limitS) - readyS));
    }

    private double Trial(int place, double bestScore)
    {
        var (mark, firstTransfer) = (draft.Ledger.Journal.Mark, draft.Router.Transfers.Count);
        var limitS = Math.Min(_strategy.LimitS, bestScore);
        var score = double.PositiveInfinity;
        if (draft.TryPlace(assignment, place, limitS) is { } placement && draft.TryDeliver(_step, limitS))
        {
            // A consumer that cannot be reached from here may yet be placed elsewhere, so that counts as late and not as impossible.
            var neededS = _onward.Select(next => OnwardS(placement, next, limitS) ?? 2 * limitS).Append(placement.EndS).Max();
            var hops = draft.Router.Transfers.Skip(firstTransfer).SelectMany(transfer => transfer.Hops).ToList();
            score = Score(place, placement.Tier, placement.EndS, neededS, hops.Count, hops.Sum(hop => hop.EnergyWh(_problem.Theatre)));
        }

        draft.Ledger.Journal.RollBackTo(mark);
        return score;
    }

    /// <summary>
    /// When the output is at the place, having booked it there; or, for what is made of it later, as if that were made now.
    /// </summary>
    private double? OnwardS(Placement placement, Onward next, double limitS)
    {
        if (draft.Outputs[_step] is not { } output)
        {
            return 0;
        }

        if (next.SizeMb is not { } sizeMb)
        {
            return draft.Router.Bring(output, next.Place, limitS)?.AvailableS;
        }

        var later = new Copy(placement.Place, placement.EndS + next.AfterS, 0);
        return new RouteSearch(draft.Router, [later], draft.Router.ParcelOf(sizeMb), _strategy.LimitS, next.Place)
            .Reach(next.Place)?.ArrivalS - next.AfterS;
    }

    private double Score(int place, Tier? tier, double endS, double neededS, int hops, double linkWh)
    {
        // A lower tier is charged more than the time, data and energy that it saves, so that none of them is a reason to seek it.
        var (best, taken) = (assignment.Task.Step.WorkAt(assignment.Task.Tiers[0]), assignment.Task.Step.WorkAt(tier));
        var speed = _problem.Theatre.ComputeSpeedOf(place);
        var tierPenaltyS =
            4 * (Math.Max(0, best.ComputeS - taken.ComputeS) / speed + Problem.TypicalSendS(Math.Max(0, best.OutputMb - taken.OutputMb)));
        var stepS = (assignment.Task.WorkS(tier) / speed) + tierPenaltyS;
        var stepWh = place == Place.Ground ? 0 : assignment.Task.Step.PowerW(speed) * stepS / 3600;
        return neededS + (OwnEndWeight * endS) + tierPenaltyS
            + (_strategy.HopPenaltyS * hops) + (_strategy.EnergyPenaltySPerWh * (stepWh + linkWh));
    }
}

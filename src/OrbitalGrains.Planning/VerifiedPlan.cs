using System.Text.Json;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Planning;

/// <summary>A plan that has been replayed against every limit. It is immutable. Times are seconds from <see cref="Start"/>.</summary>
public sealed class VerifiedPlan
{
    private readonly PlanDocument _document;

    internal VerifiedPlan(PlanDocument document)
    {
        _document = document;
        var segments = document.Plan.Segments.ToLookup(segment => segment.StepId);
        Steps = [.. document.PlacementDecisions.Select(decision => new PlannedStep(decision, segments[decision.StepId]))];
        Transfers = [.. document.TransferSchedule.Transfers.Select(transfer => new PlannedTransfer(transfer))];
        var stepsById = Steps.ToDictionary(step => step.Id);
        CriticalPath = [.. document.CriticalPath.Steps.Select(id => stepsById[id])];
    }

    /// <summary>The request's <c>options.start_time</c>, in UTC.</summary>
    public DateTimeOffset Start => _document.OrbitalEnvironment.PredictionStart;

    /// <summary>When the last step or hop ends.</summary>
    public double DurationS => _document.Plan.TotalDurationS;

    /// <summary>A duration that no valid plan with the same tiers can beat.</summary>
    public double LowerBoundS => _document.Plan.LowerBoundS;

    /// <summary>The chance that every hop gets through within its reserve for resending.</summary>
    public double DeliveryConfidence => _document.ErrorBudget.DeliveryConfidence;

    /// <summary>Every step, in the job's order.</summary>
    public IReadOnlyList<PlannedStep> Steps { get; }

    /// <summary>Every journey of a step's output, to a step that needs it or to the ground.</summary>
    public IReadOnlyList<PlannedTransfer> Transfers { get; }

    /// <summary>The chain of steps that ends the plan, each held up by the output or the processor time of the one before.</summary>
    public IReadOnlyList<PlannedStep> CriticalPath { get; }

    /// <summary>What takes most of the critical path's time.</summary>
    public Bottleneck Bottleneck => _document.CriticalPath.Bottleneck;

    /// <summary>Misspelt fields, defaults that shaped the plan, stale elements and the like.</summary>
    public IReadOnlyList<Warning> Warnings => _document.Warnings;

    /// <summary>The whole plan as the service's <c>POST /v1/plan</c> gives it, less the <c>events</c> of a rehearsed run.</summary>
    public string ToJson() => JsonSerializer.Serialize(_document, Json.Options);
}

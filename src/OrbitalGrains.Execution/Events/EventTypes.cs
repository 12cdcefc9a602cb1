namespace OrbitalGrains.Execution.Events;

internal static class EventTypes
{
    public const string JobAccepted = "job.accepted";
    public const string PlacementDecided = "placement.decided";
    public const string PlanCreated = "plan.created";
    public const string PlanRevised = "plan.revised";
    public const string JobDegraded = "job.degraded";
    public const string JobInterrupted = "job.interrupted";
    public const string JobResumed = "job.resumed";
    public const string JobCompleted = "job.completed";
    public const string JobFailed = "job.failed";
    public const string JobCancelled = "job.cancelled";
    public const string FaultInjected = "fault.injected";

    public const string StepWaiting = "step.waiting";
    public const string StepDeferred = "step.deferred";
    public const string StepStarted = "step.started";
    public const string StepProgress = "step.progress";
    public const string CheckpointSaved = "checkpoint.saved";
    public const string StepCompleted = "step.completed";
    public const string StepInterrupted = "step.interrupted";
    public const string StepOutputLost = "step.output_lost";
    public const string StepFailed = "step.failed";
    public const string StepSkipped = "step.skipped";

    public const string OnboardStepAssigned = "constellation.step_assigned";
    public const string OnboardStepStarted = "constellation.step_started";
    public const string OnboardStepCompleted = "constellation.step_completed";
    public const string Failover = "constellation.failover";
    public const string FailoverAcknowledged = "constellation.failover_acknowledged";
    public const string SatelliteComplete = "constellation.satellite_complete";

    public const string EclipseScheduled = "eclipse_step.scheduled";
    public const string EclipseEnergyCheck = "eclipse_step.energy_check";
    public const string EclipseStarted = "eclipse_step.started";
    public const string EclipseCompleted = "eclipse_step.completed";
    public const string EclipseDeferred = "eclipse_step.deferred";

    public const string WindowTierSelected = "window_step.tier_selected";
    public const string WindowStarted = "window_step.started";
    public const string WindowCompleted = "window_step.completed";
    public const string WindowDeferred = "window_step.deferred";

    public const string PassDecomposed = "pass_step.decomposed";
    public const string PassSegmentStarted = "pass_step.segment_started";
    public const string PassSegmentCompleted = "pass_step.segment_completed";
    public const string PassMerged = "pass_step.merged";

    public const string TransferStarted = "transfer.started";
    public const string TransferCompleted = "transfer.completed";
    public const string TransferAborted = "transfer.aborted";
    public const string GroundHopStarted = "transfer.pass_started";
    public const string GroundHopCompleted = "transfer.pass_completed";
    public const string IslTransferStarted = "isl_transfer.started";
    public const string IslHopCompleted = "isl_transfer.hop_completed";
    public const string IslTransferCompleted = "isl_transfer.completed";
    public const string IslQualityReport = "isl_transfer.quality_report";

    public const string SatelliteStateChanged = "satellite.state_changed";
    public const string SatelliteWarning = "satellite.warning";
    public const string SatelliteLost = "satellite.lost";
    public const string SatelliteDeparted = "satellite.departed";
    public const string SatelliteRegistered = "satellite.registered";
    public const string SatelliteReturned = "satellite.returned";
    public const string SatelliteRecovered = "satellite.recovered";
    public const string SatelliteUpdated = "satellite.updated";
    public const string SatelliteRemoved = "satellite.removed";

    public const string FleetDefined = "fleet.defined";
    public const string FleetCommanded = "fleet.commanded";
    public const string FleetDegraded = "fleet.degraded";
    public const string FleetRestored = "fleet.restored";
    public const string FleetDeleted = "fleet.deleted";
}

using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning.Schedules;

namespace OrbitalGrains.Execution.Transfers;

internal static class TransferRules
{
    /// <summary>Whether the transfer cannot be finished as planned, from what is known of the satellites on its way.</summary>
    public static bool IsBroken(this TransferRow row, RunContext run) => row.State == TransferState.Stalled || row.HopsLeft().Any(hop =>
        run.StandingOf(hop.To) != Standing.Healthy
        || (hop.From == row.Transfer.From ? run.StandingOf(hop.From) == Standing.Lost : run.StandingOf(hop.From) != Standing.Healthy)
        || (hop.Kind == HopKind.Isl && hop.Satellites.Any(satellite => run.State.Members[satellite].Report.IslDown)));
}

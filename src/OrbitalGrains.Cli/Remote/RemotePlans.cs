using OrbitalGrains.Cli.Reports;
using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Cli.Remote;

/// <param name="Document">As the service wrote it.</param>
internal sealed record RemotePlan(PlanOutline Outline, RawJson Document);

internal static class RemotePlans
{
    public static Task<RemotePlan> PlanAsync(this ServiceClient service, byte[] request, CancellationToken cancellation) =>
        StatusLine.WhileAsync("Planning", () => service.ReadAsync(Call.Post("/v1/plan", request), ParseAsync, cancellation));

    public static Task<RemotePlan> GetPlanAsync(this ServiceClient service, string id, CancellationToken cancellation) =>
        service.PersistAsync(() => service.ReadAsync(Call.Get(Routes.Plan(id)), ParseAsync, cancellation), cancellation);

    /// <summary>Tidies a plan away that came to no run. The service refuses if a run has it after all.</summary>
    public static async Task TryDeletePlanAsync(this ServiceClient service, string id, CancellationToken cancellation)
    {
        try
        {
            await service.ReadAsync(Call.Delete(Routes.Plan(id)), (_, _) => Task.FromResult(true), cancellation);
        }
        catch (CommandException)
        {
            // A plan that stays does no harm, and what led here matters more.
        }
    }

    private static async Task<RemotePlan> ParseAsync(Stream answer, CancellationToken cancellation)
    {
        var document = await BinaryData.FromStreamAsync(answer, cancellation);
        return new(ServiceAnswers.Parse<PlanOutline>(document), new RawJson(document));
    }
}

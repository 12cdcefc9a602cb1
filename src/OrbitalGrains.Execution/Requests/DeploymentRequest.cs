using System.Text.Json;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Execution.Requests;

/// <summary>A request to run a stored plan. It is read in two stages, so that the caller can fetch the plan between them.</summary>
internal sealed class DeploymentRequest
{
    private const string PlanIdField = "plan_id";

    private readonly JsonElement _body;

    private DeploymentRequest(JsonElement body, string planId) => (_body, PlanId) = (body, planId);

    public string PlanId { get; }

    /// <exception cref="RequestException">The body is not a JSON object, or names no plan.</exception>
    public static DeploymentRequest Read(ReadOnlySpan<byte> body)
    {
        var root = JsonBody.Parse(body);
        var planId = root.Object(fields =>
        {
            RunSettingsReader.Read(fields, faults: null, RunSettings.DefaultSimulatedSpeed);
            return fields[PlanIdField].Required("the id of a stored plan").Id();
        });
        if (planId is null)
        {
            root.Findings.ThrowIfFaulty();
        }

        return new(root.Value, planId!);
    }

    /// <exception cref="RequestException">The request has faults.</exception>
    public (RunSettings Settings, IReadOnlyList<Warning> Warnings) Resolve(Mission mission) =>
        FieldSet.ReadValid(new Field(new Findings(), "", _body), fields =>
        {
            fields.Allow(PlanIdField);
            return RunSettingsReader.Read(fields, new FaultReader(mission), RunSettings.DefaultSimulatedSpeed);
        });
}

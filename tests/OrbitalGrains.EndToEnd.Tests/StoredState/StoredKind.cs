using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using OrbitalGrains.Agent.Runs;
using OrbitalGrains.Agent.Steps;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Fleets;
using OrbitalGrains.Execution.Live;
using OrbitalGrains.Execution.Satellites;
using OrbitalGrains.Execution.Steps;
using OrbitalGrains.Grains.Access;
using OrbitalGrains.Grains.Catalog;
using OrbitalGrains.Grains.Catalog.Sync;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Live;
using OrbitalGrains.Grains.Plans;
using OrbitalGrains.Grains.Runs;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>One kind of record that a service or an agent stores.</summary>
/// <param name="Pattern">Matches the names of its records in a <see cref="Snapshot"/>.</param>
/// <param name="Type">What it is read as; null for what the product keeps as it was given.</param>
internal sealed record StoredKind(string Name, string Pattern, Type? Type, Func<byte[], object?> Read)
{
    private static readonly JsonSerializerOptions Contracts =
        new(StoredFormat.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };

    public static IReadOnlyList<StoredKind> All { get; } =
    [
        Document<ApiKey>("key", @"keys/\w+\.made"),
        Document<KeyStore.Revocation>("revocation", @"keys/\w+\.revoked"),
        Cell<ElementCatalog.Manifest>("catalog", @"[^./]+\.catalog\.json"),
        Document<CatalogShard>("catalog-shard"),
        Cell<CatalogSync.Visit>("celestrak-visit", "celestrak/"),
        Document<string>("celestrak-download", "celestrak-download/"),
        Document<Tenant>("planning-tenant", "planning-tenants/"),
        Document<StoredPlan>("plan"),
        Document<RawJson>("plan-document"),
        Document<DeploymentTicket>("plan-hold"),
        Document<DeploymentTicket>("idempotency-key"),
        Document<DeploymentTicket>("unfinished", "unfinished/"),
        Document<DeploymentTicket>("erasing", "erasing/"),
        Document<string>("deployment-index"),
        Grain<RunRecord>("run-plan"),
        Document<RunEvent[]>("run-events"),
        Document<SavedRows>("run-rows"),
        Grain<CrewRecord<StepRecord>>("step-step"),
        Grain<CrewRecord<SatelliteState>>("satellite-satellite"),
        Document<string>("fleet-index", "fleets/"),
        Grain<FleetHead>("fleet-fleet"),
        Document<FleetDefinition>("fleet-definition"),
        Document<FleetSnapshot>("fleet-snapshot"),
        Document<FleetLogEntry[]>("fleet-log"),
        Grain<LiveSatelliteRecord>("live-satellite-live-satellite"),
        Cell<string>("agent-link", @"[^./]+\.agent\."),
        Grain<BookingsRecord>("bookings-bookings"),
        Json<BundleManifest>("bundle", @"^orbital-files/([^.]+\.){3}bundle\."),
        Opaque("bundle-file", @"^orbital-files/([^.]+\.){3}file\."),
        Opaque("reminder", $"^{Snapshot.Reminders}/"),
        Json<HeldWorkload>("agent-workload", $@"^{Snapshot.Agent}/runs/[^/]+/workload\.json$"),
        Json<AttemptRecord>("agent-attempt", $@"^{Snapshot.Agent}/runs/[^/]+/attempts/[^/]+/attempt\.json$"),
        Opaque("agent-file", $"^{Snapshot.Agent}/runs/[^/]+/attempts/[^/]+/(bundles|work)/"),
    ];

    /// <summary>The path of every field that is read back, and each word that such a field may hold.</summary>
    public IEnumerable<string> Fields => Type is null ? [] : FieldsOf(Type, Name);

    public bool Covers(string recordName) => Regex.IsMatch(recordName, Pattern);

    private static StoredKind Json<T>(string name, string pattern) => new(name, pattern, typeof(T), bytes => StoredFormat.Read<T>(bytes));

    private static StoredKind Document<T>(string name, string? start = null) =>
        Json<T>(name, $"^orbital-documents/{start ?? $@"[^./]+\.{name}\."}");

    private static StoredKind Grain<T>(string name) => Json<T>(name, $"^orbital-grains/{name}/");

    private static StoredKind Cell<T>(string name, string start) => new(
        name, $"^orbital-grains/cell-cell/{start}", typeof(T),
        bytes => StoredFormat.Read<CellContent>(bytes).Value!.Value.Deserialize<T>(StoredFormat.Options));

    private static StoredKind Opaque(string name, string pattern) => new(name, pattern, null, bytes => bytes);

    private static IEnumerable<string> FieldsOf(Type type, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var contract = Contracts.GetTypeInfo(type);
        return contract.Kind switch
        {
            JsonTypeInfoKind.Object => contract.Properties.Where(field => field.Set is not null || field.AssociatedParameter is not null)
                .SelectMany(field => FieldsOf(field.PropertyType, $"{path}.{field.Name}")),
            JsonTypeInfoKind.Enumerable => FieldsOf(contract.ElementType!, $"{path}[]"),
            JsonTypeInfoKind.Dictionary =>
                [.. FieldsOf(contract.KeyType!, $"{path} key"), .. FieldsOf(contract.ElementType!, $"{path}{{}}")],
            _ when type.IsEnum =>
                Enum.GetValues(type).Cast<object>().Select(word => $"{path} = {JsonSerializer.Serialize(word, contract)}"),
            _ => [path],
        };
    }
}

using System.Text.Json;
using OrbitalGrains.Execution.Events;

namespace OrbitalGrains.Cli.Reports;

internal static class PayloadReader
{
    public static string? Text(this RunEvent e, string name) => Member(e, name)?.ToString();

    public static double Number(this RunEvent e, string name) => Member(e, name)?.GetDouble() ?? 0;

    private static JsonElement? Member(RunEvent e, string name) =>
        e.Payload.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
}

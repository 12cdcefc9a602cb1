using System.Diagnostics;

namespace OrbitalGrains.Planning;

/// <summary>The source of the product's own spans. They cost nothing until a host listens.</summary>
internal static class Tracing
{
    public const string Name = "OrbitalGrains";

    public static ActivitySource Source { get; } = new(Name);

    /// <summary>
    /// The W3C <c>traceparent</c> of the current span, for work that goes on elsewhere or later. Null where none is recorded.
    /// </summary>
    public static string? TraceParent => Activity.Current is { Recorded: true } span ? span.Id : null;

    /// <summary>A part of the work that is being traced. It never begins a trace.</summary>
    public static Activity? Phase(string name) => Activity.Current is null ? null : Source.StartActivity(name);

    /// <summary>A span in the trace that a <see cref="TraceParent"/> names. If another trace led here, the span links to it.</summary>
    public static Activity? Continue(string? traceParent, string name, ActivityKind kind = ActivityKind.Internal)
    {
        if (!ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent) || Activity.Current?.TraceId == parent.TraceId)
        {
            return Activity.Current is null ? null : Source.StartActivity(name, kind);
        }

        return Source.StartActivity(name, kind, parent, links: Activity.Current is { Recorded: true } cause ? [new(cause.Context)] : null);
    }
}

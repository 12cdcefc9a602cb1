using System.Runtime.CompilerServices;

namespace OrbitalGrains.Orbits.Propagation.Lanes;

internal static class Stage
{
    /// <summary>
    /// Lane arithmetic is fast only when every operator is inlined. So a stage skips the unoptimized first tier, and stays a method
    /// of its own: the JIT stops inlining in one that has grown large.
    /// </summary>
    public const MethodImplOptions Compilation = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}

using OrbitalGrains.Planning.Fleets;

namespace OrbitalGrains.Planning.Resources;

/// <summary>What a step asks of one satellite.</summary>
/// <param name="ScratchMb">Storage held while it runs.</param>
/// <param name="OutputMb">Storage held from its start until the output's last use, which is not known yet.</param>
internal readonly record struct Need(double DurationS, double Compute, double MemoryMb, double ScratchMb, double OutputMb, BusLoad Load);

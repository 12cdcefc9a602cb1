using OrbitalGrains.Orbits.Elements;

namespace OrbitalGrains.Benchmarks.Geometry;

internal sealed class CannotMeasureException(string message) : Exception(message);

/// <summary>What the benchmarks against a peer have in common.</summary>
internal static class Contest
{
    private const string LoadFile = "/proc/loadavg";

    /// <summary>Runs a benchmark on the element sets of the files among the arguments.</summary>
    public static async Task<bool> RunAsync(string[] args, Func<IReadOnlyList<ElementSet>, Task<bool>> measureAsync)
    {
        try
        {
            var files = args.Where(File.Exists).ToList();
            var isMet = files.Count > 0
                ? await measureAsync([.. files.SelectMany(file => ElementFile.Read(File.ReadAllBytes(file)).Elements)])
                : throw new CannotMeasureException("Give a file of elements too, such as CelesTrak's group of active satellites.");
            if (File.Exists(LoadFile))
            {
                Console.WriteLine($"Load average: {File.ReadAllText(LoadFile).Split(' ')[0]} on {Environment.ProcessorCount} cores.\n");
            }

            return isMet;
        }
        catch (CannotMeasureException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return false;
        }
    }

    public static List<ElementSet> Starlinks(IEnumerable<ElementSet> elements) =>
        [.. elements.Where(each => each.Name?.StartsWith("STARLINK", StringComparison.OrdinalIgnoreCase) == true)];

    /// <summary>The first midnight after the median epoch.</summary>
    public static DateTimeOffset StartFor(IReadOnlyList<ElementSet> elements) =>
        new(elements.Select(each => each.Epoch).Order().ElementAt(elements.Count / 2).UtcDateTime.Date.AddDays(1), TimeSpan.Zero);

    /// <summary>The process's CPU time for the best round, as the peers measure theirs.</summary>
    public static double BestS(int rounds, Action work) => Enumerable.Range(0, rounds).Min(_ =>
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    });
}

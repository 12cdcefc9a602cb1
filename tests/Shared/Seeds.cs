using System.Globalization;

namespace OrbitalGrains.Testing;

/// <summary>Runs a property over seeds. ORBITAL_SEEDS=first..last tries others, or repeats one that failed.</summary>
internal static class Seeds
{
    public static async Task ForEachAsync(int count, Func<int, Task> property)
    {
        var range = Environment.GetEnvironmentVariable("ORBITAL_SEEDS")?.Split("..")
            .Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToList()
            ?? [0, count - 1];
        List<string> failures = [];
        for (var seed = range[0]; seed <= range[^1] && failures.Count < 5; seed++)
        {
            try
            {
                await property(seed);
            }
            catch (Exception error)
            {
                failures.Add($"Seed {seed}: {error}");
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }
}

namespace OrbitalGrains.Grains.Fleets;

internal static class FanOut
{
    // Few enough that no call waits out its timeout behind the others, and enough to fill a commit of the fleet's log.
    private const int CallsAtOnce = 256;

    public static async Task<List<TResult>> InBatchesAsync<T, TResult>(this IEnumerable<T> items, Func<T, Task<TResult>> call)
    {
        List<TResult> results = [];
        foreach (var batch in items.Chunk(CallsAtOnce))
        {
            results.AddRange(await Task.WhenAll(batch.Select(call)));
        }

        return results;
    }
}

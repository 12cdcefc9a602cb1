namespace OrbitalGrains.Testing;

internal static class Eventually
{
    /// <summary>Only there to end a test that hangs. It leaves room for the first install of Azurite.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    public static Task Async(Func<bool> holds) => Async(() => Task.FromResult(holds()));

    public static async Task Async(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!await holds())
        {
            await Task.Delay(50, patience.Token);
        }
    }
}

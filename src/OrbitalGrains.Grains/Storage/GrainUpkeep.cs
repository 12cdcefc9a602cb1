using Orleans.Core;

namespace OrbitalGrains.Grains.Storage;

internal static class GrainUpkeep
{
    public static Task SaveAsync<T>(this IStorage<T> stored, IGrainBase grain, T state)
    {
        stored.State = state;
        return WriteAsync(grain, stored.WriteStateAsync);
    }

    public static Task ClearAsync<T>(this IStorage<T> stored, IGrainBase grain) =>
        stored.RecordExists ? WriteAsync(grain, stored.ClearStateAsync) : Task.CompletedTask;

    public static async Task RemoveReminderAsync(this IGrainBase grain, string name)
    {
        if (await grain.GetReminder(name) is { } reminder)
        {
            await grain.UnregisterReminder(reminder);
        }
    }

    /// <summary>After a failed write nobody knows what storage holds, so the grain starts afresh from it.</summary>
    private static async Task WriteAsync(IGrainBase grain, Func<Task> write)
    {
        try
        {
            await write();
        }
        catch
        {
            grain.DeactivateOnIdle();
            throw;
        }
    }
}

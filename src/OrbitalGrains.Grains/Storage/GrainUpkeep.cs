using Orleans.Core;

namespace OrbitalGrains.Grains.Storage;

internal static class GrainUpkeep
{
    /// <summary>After a failed write nobody knows what storage holds, so the grain starts afresh from it.</summary>
    public static async Task SaveAsync<T>(this IStorage<T> stored, IGrainBase grain, T state)
    {
        try
        {
            stored.State = state;
            await stored.WriteStateAsync();
        }
        catch
        {
            grain.DeactivateOnIdle();
            throw;
        }
    }

    /// <inheritdoc cref="SaveAsync"/>
    public static async Task ClearAsync<T>(this IStorage<T> stored, IGrainBase grain)
    {
        try
        {
            await (stored.RecordExists ? stored.ClearStateAsync() : Task.CompletedTask);
        }
        catch
        {
            grain.DeactivateOnIdle();
            throw;
        }
    }

    public static async Task RemoveReminderAsync(this IGrainBase grain, string name)
    {
        if (await grain.GetReminder(name) is { } reminder)
        {
            await grain.UnregisterReminder(reminder);
        }
    }
}

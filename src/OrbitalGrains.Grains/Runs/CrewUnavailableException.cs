namespace OrbitalGrains.Grains.Runs;

/// <summary>A step or satellite could not be reached, or had lost its orders. The run starts again from its last commit.</summary>
[GenerateSerializer, Alias("crew-unavailable")]
internal sealed class CrewUnavailableException(Exception cause) : Exception(cause.Message, cause)
{
    public static async Task<T> GuardAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception error)
        {
            throw new CrewUnavailableException(error);
        }
    }
}

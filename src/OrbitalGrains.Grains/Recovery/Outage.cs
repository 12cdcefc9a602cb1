using Azure;
using OrbitalGrains.Grains.Runs;
using Orleans.Runtime.Messaging;
using Orleans.Storage;

namespace OrbitalGrains.Grains.Recovery;

internal static class Outage
{
    /// <summary>Whether an error tells of a lost silo or of storage that is away, so that the same call may well succeed later.</summary>
    public static bool Explains(Exception? error) => error switch
    {
        null or InvalidDataException => false,
        RequestFailedException { Status: 0 or 408 or 429 or >= 500 } => true,
        SiloUnavailableException or OrleansMessageRejectionException or ConnectionFailedException => true,
        InconsistentStateException or CrewUnavailableException or TimeoutException or OperationCanceledException => true,
        AggregateException several => several.InnerExceptions.Any(Explains),
        _ => Explains(error.InnerException),
    };

    /// <summary>The first line of the innermost error. The storage client goes on to list every header of the answer.</summary>
    public static string CauseOf(Exception error) => error.GetBaseException().Message.Split('\n')[0];
}

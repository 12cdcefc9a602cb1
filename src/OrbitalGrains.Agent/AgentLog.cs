namespace OrbitalGrains.Agent;

/// <summary>What the agent tells its operator.</summary>
internal sealed class AgentLog(Action<string> write)
{
    private readonly Dictionary<object, string> _troubles = [];

    public void Tell(string message) => write(message);

    /// <summary>Tells of a lasting trouble once, and of its end.</summary>
    /// <param name="message">Null while all is well.</param>
    public void Trouble(object subject, string? message, string? relief = null)
    {
        if (message is null)
        {
            if (_troubles.Remove(subject) && relief is not null)
            {
                write(relief);
            }
        }
        else if (_troubles.GetValueOrDefault(subject) != message)
        {
            write(_troubles[subject] = message);
        }
    }
}

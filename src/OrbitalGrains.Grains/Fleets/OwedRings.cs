namespace OrbitalGrains.Grains.Fleets;

/// <summary>The members that are to be rung until they call, with pauses that double so that a busy silo is not made busier.</summary>
internal sealed class OwedRings
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(16);

    private readonly Dictionary<string, (DateTimeOffset Due, TimeSpan Pause)> _owed = new(StringComparer.OrdinalIgnoreCase);

    public void Ring(string id, DateTimeOffset now) => _owed[id] = (now, FirstPause);

    /// <summary>For a member that is expected to call by itself.</summary>
    public void Expect(string id, DateTimeOffset now) => _owed[id] = (now + (2 * FirstPause), 2 * FirstPause);

    public void Settle(string id) => _owed.Remove(id);

    public List<string> TakeDue(DateTimeOffset now)
    {
        var due = _owed.Where(owed => owed.Value.Due <= now).Select(owed => owed.Key).ToList();
        foreach (var id in due)
        {
            var pause = _owed[id].Pause;
            _owed[id] = (now + pause, pause < LongestPause ? 2 * pause : pause);
        }

        return due;
    }
}

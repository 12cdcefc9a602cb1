using OrbitalGrains.Cli.Serving;
using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>The storage, the stand-in for CelesTrak and the agent with which the fixture is made, and opened again.</summary>
internal sealed class Site : IAsyncDisposable
{
    public const string Satellite = "swift";

    // At first it never ends, and it saves once more when it is stopped.
    private const string Work = """
        set -eu
        cd "$ORBITAL_OUTPUT_DIR"
        save() {
          mkdir "$ORBITAL_CHECKPOINT_DIR/next"; echo "saved at $1" >"$ORBITAL_CHECKPOINT_DIR/next/notes"
          mv "$ORBITAL_CHECKPOINT_DIR/next" "$ORBITAL_CHECKPOINT_DIR/$1"
        }
        [ "$ORBITAL_RESUME_FROM_S" = 0 ] || exec cp "$ORBITAL_RESUME_DIR/notes" .
        trap 'save 20; exit 1' TERM
        save 10
        while :; do sleep 0.1; done
        """;

    private const string Config = """
        state_dir = "state"
        heartbeat_s = 60
        stop_grace_s = 60

        [handlers]
        shoot = ["sh", "-c", 'echo picture | tee "$ORBITAL_OUTPUT_DIR/frame"']
        work = ["sh", "./work.sh"]
        """;

    private readonly Scratch _agent = new();

    public static string FixturePath { get; } = Repository.PathOf("tests/OrbitalGrains.EndToEnd.Tests/StoredState/format-1.zip");

    public OwnAzurite Storage { get; } = new();

    public StandInServer CelesTrak { get; } = new();

    public string AgentState => _agent.PathOf("state");

    public async Task<Server> ServeAsync(string key)
    {
        var server = await Storage.ServeAsync(Ports.FindFree(), "--celestrak-url", CelesTrak.Url.AbsoluteUri);
        server.UseKey(key);
        return server;
    }

    public Orbital StartAgent(Server server, string key)
    {
        _agent.Write("work.sh", Work);
        var config = _agent.Write("agent.toml", Config);
        return new(["agent", "--server", server.Url, "--key", key, "--satellite", Satellite, "--config", config]);
    }

    public async ValueTask DisposeAsync()
    {
        await Storage.DisposeAsync();
        CelesTrak.Dispose();
        _agent.Dispose();
    }
}

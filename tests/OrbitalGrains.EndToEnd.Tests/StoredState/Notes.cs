using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrbitalGrains.EndToEnd.Tests.StoredState;

/// <summary>What the fixture's maker knew, which lies in the fixture beside the stored records.</summary>
/// <param name="Runs">Their ids, by the state that each was left in.</param>
/// <param name="Answers">What the API said, by path.</param>
/// <param name="Fields">Every field that format 1 can hold, whether or not a record here has it.</param>
internal sealed record Notes(
    string Key, string AgentKey, string RevokedKey, string FirstOrder, int CelesTrakPort,
    Dictionary<string, string> Runs, Dictionary<string, JsonNode> Answers, string[] Fields)
{
    private const string Name = "notes.json";

    public static Notes TakeFrom(Snapshot fixture)
    {
        Assert.True(fixture.Remove(Name, out var json));
        return JsonSerializer.Deserialize<Notes>(json)!;
    }

    public void PutIn(Snapshot fixture) => fixture[Name] = JsonSerializer.SerializeToUtf8Bytes(this);

    public string PathOf(string run) => $"/api/deployments/{Runs[run]}";
}

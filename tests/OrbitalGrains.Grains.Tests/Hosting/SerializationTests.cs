using System.Text.Json;
using OrbitalGrains.Execution.Events;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Storage;
using Orleans.Serialization;

namespace OrbitalGrains.Grains.Tests.Hosting;

public sealed class SerializationTests(ClusterFixture cluster)
{
    private static readonly Fault Late = new(FaultType.Battery, 5) { SatelliteId = "a", AtS = double.PositiveInfinity };

    [Fact]
    public void Plain_records_cross_between_silos()
    {
        AssertCrosses(new DeploymentOrder("plan", new(RunMode.Simulated, 0, OnInterrupt.Hold, [Late])));
        AssertCrosses(new EventPage(
            [new RunEvent(1, "x", DateTime.UnixEpoch, 0, "job", null, null, JsonElement.Parse("""{"a":[1]}"""))], 1, 0, 9));
        AssertCrosses<RunView?>(null);
    }

    [Fact]
    public void Enums_and_collections_of_plain_records_cross_between_silos()
    {
        AssertCrosses<RunStatus?>(RunStatus.Partial);
        AssertCrosses<Fault[]>([Late]);
        AssertCrosses<List<Fault>>([Late]);
        AssertCrosses<IReadOnlyList<Fault>>([Late]);
        AssertCrosses<IReadOnlyList<Fault>>([Late, Late]);
    }

    private void AssertCrosses<T>(T value)
    {
        var copy = cluster.Service<DeepCopier>().Copy(value);
        var arrived = cluster.Service<Serializer>(1).Deserialize<T>(cluster.Service<Serializer>(0).SerializeToArray(copy));

        Assert.Equal(StoredFormat.Write(value), StoredFormat.Write(arrived));
    }
}

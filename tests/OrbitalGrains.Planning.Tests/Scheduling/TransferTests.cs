using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Routing;
using OrbitalGrains.Planning.Schedules;
using static OrbitalGrains.Planning.Tests.Scheduling.Planned;

namespace OrbitalGrains.Planning.Tests.Scheduling;

public sealed class TransferTests
{
    private static string Across(string to, double sizeMb) =>
        $"{{'id': 'a', 'duration_s': 1, 'output_mb': {sizeMb}, 'satellite_id': 's0'}}, "
        + $"{{'id': 'b', 'duration_s': 1, 'depends_on': ['a'], 'satellite_id': '{to}'}}";

    [Fact]
    public void Data_crosses_a_train_hop_by_hop_and_pieces_follow_each_other()
    {
        var plan = Of(Across("s4", 400), Train(5));

        Assert.Equal([(0, 1), (1, 2), (2, 3), (3, 4)], plan.Hops.Select(hop => (hop.From, hop.To)).Distinct().Order());
        var oneLegS = plan.Hops.Where(hop => hop.From == 0).Sum(hop => hop.DurationS);
        Assert.InRange(plan.Schedule.EndS, oneLegS, 2 * oneLegS);
    }

    [Fact]
    public void With_no_link_between_them_satellites_relay_through_the_ground() =>
        Assert.Equal(
            [HopKind.Downlink, HopKind.Uplink], Of(Across("s1", 5), Train(2, spacingDeg: 180)).Hops.Select(hop => hop.Kind).Distinct());

    [Fact]
    public void A_large_result_goes_down_over_several_passes()
    {
        var plan = Of("{'id': 'bulk', 'duration_s': 1, 'output_mb': 20000}");

        Assert.True(plan.Hops.Count() > 2);
        Assert.Equal(20000, plan.Hops.Sum(hop => hop.DataMb), 1e-6);
        Assert.InRange(plan.Schedule.LowerBoundS / plan.Schedule.EndS, 0.9, 1);
    }

    [Fact]
    public void Only_the_allowed_stations_are_used()
    {
        var plan = Of("{'id': 'a', 'duration_s': 1, 'output_mb': 10}", "'security': {'allowed_ground_stations': ['gs_oregon']}");

        Assert.Equal("gs_oregon", plan.Mission.Theatre.Stations[plan.Hops.Single().Station!.Value].Id);
        Refused("allowed_ground_stations", "{'id': 'a', 'duration_s': 1, 'output_mb': 10}",
            "'security': {'allowed_ground_stations': ['gs_mcmurdo']}");
    }

    [Fact]
    public void One_transfer_serves_every_consumer_at_its_destination() =>
        Assert.Single(
            Of(Across("s1", 1) + ", {'id': 'c', 'duration_s': 1, 'depends_on': ['a'], 'satellite_id': 's1'}", Train(2)).Schedule.Transfers);

    [Fact]
    public void An_empty_output_and_one_that_is_not_delivered_need_no_transfer() =>
        Assert.Empty(Of(Across("s1", 0) + ", {'id': 'c', 'duration_s': 1, 'output_mb': 9, 'deliver': false}", Train(2)).Schedule.Transfers);

    [Fact]
    public void More_confidence_costs_more_reserve()
    {
        Schedule With(double confidence) =>
            Of("{'id': 'a', 'duration_s': 1, 'output_mb': 2}", $"'policy': {{'min_delivery_confidence': {confidence}}}").Schedule;
        var (lax, strict) = (With(0.6), With(0.999999));

        Assert.InRange(lax.DeliveryConfidence, 0.6, 0.99);
        Assert.InRange(strict.DeliveryConfidence, 0.999999, 1);
        Assert.True(strict.Transfers[0].Size.ReserveMb > 1.5 * lax.Transfers[0].Size.ReserveMb);
    }

    [Fact]
    public void The_wire_adds_error_correction_and_encryption()
    {
        var size = new WireSizer(Encryption.Aes128).Size(100, 100, 0.01);

        Assert.Equal((5, 2.5), (size.FecMb, size.EncryptionMb));
        Assert.Equal(0, new WireSizer(Encryption.None).Size(100, 100, 0.01).EncryptionMb);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(300, 4)]
    [InlineData(2000, 20)]
    public void The_risk_of_a_hop_matches_frames_lost_at_random(int frames, int spare)
    {
        const int Trials = 20_000;
        var (draw, loss) = (new Random(1), 1 - Math.Pow(1 - 1e-6, 1115 * 8));
        var failed = Enumerable.Range(0, Trials)
            .Count(_ => Enumerable.Range(0, frames + spare).Count(_ => draw.NextDouble() < loss) > spare);

        var risk = WireSizer.Risk(frames, spare);
        Assert.Equal(risk, (double)failed / Trials, 4 * Math.Sqrt(risk / Trials));
    }
}

using OrbitalGrains.Execution.Lifecycle;
using OrbitalGrains.Grains.Deployments;
using OrbitalGrains.Grains.Fleets;
using OrbitalGrains.Grains.Hosting;
using Orleans.Streams;
using static OrbitalGrains.Execution.Lifecycle.LifecycleCommand;

namespace OrbitalGrains.Grains.Tests.Fleets;

public sealed class FleetGrainTests(FleetRig rig) : IClassFixture<FleetRig>
{
    private const string Pair = "[A]\n[B]\n";
    private const string WaitingPair = "[A]\n[B]\n_require_starting_after = 'A'\n";

    [Fact]
    public async Task A_ring_alone_moves_a_waiter_on_and_repeats_of_it_change_nothing()
    {
        await rig.LaunchAsync(WaitingPair);
        await rig.CommandAsync(Start, "B");
        await rig.CommandAsync(Start, "A");
        await rig.ReachesAsync("RUN RUN");
        var seq = (await rig.Fleets.ReadAsync(rig.Tenant, rig.Tenant.Id))!.Seq;

        var bell = rig.Service<IClusterClient>().GetStreamProvider(SiloSetup.StreamProvider)
            .GetStream<long>(EventDoorbell.MailStreams, FleetKeys.Satellite(rig.Tenant, "B"));
        await Task.WhenAll(new[] { seq, 1, seq, seq + 9 }.Select(ring => bell.OnNextAsync(ring)));

        // The interrupt's ring queues behind the repeats.
        await rig.BeatAsync("A", state: Phase.Error);
        await rig.ReachesAsync("ERROR SAFE");
        Assert.Equal(2, (await rig.Fleets.EventsAsync(rig.Tenant, rig.Tenant.Id, seq, 100))!.Events.Count(e => e.SatelliteId == "B"));
    }

    [Fact]
    public async Task With_every_ring_lost_a_peer_that_ran_only_briefly_still_ends_the_wait()
    {
        await rig.LaunchAsync(WaitingPair);
        rig.DropsRings = true;
        await rig.CommandAsync(Start, "B");
        await rig.CommandAsync(Start, "A");
        await rig.BeatAsync("A", state: Phase.Error);
        Assert.Equal("ERROR starting", await rig.StatesAsync());

        // Its own deadline wakes it, and it reads what came in time before it gives up.
        await rig.ReachesAsync("ERROR SAFE", stepS: 1);
    }

    [Fact]
    public async Task A_lost_ring_is_rung_again()
    {
        await rig.LaunchAsync(Pair);
        rig.DropsRings = true;
        await rig.BeatAsync("A", state: Phase.Error);
        await rig.RingWasDroppedAsync();
        rig.DropsRings = false;

        await rig.ReachesAsync("ERROR SAFE");
    }

    [Fact]
    public async Task News_that_was_saved_and_never_announced_is_sent_after_a_restart()
    {
        await rig.LaunchAsync(Pair);
        rig.LosesBulletins = true;
        await Assert.ThrowsAsync<IOException>(() => rig.BeatAsync("A", state: Phase.Error));
        Assert.Equal("ORBIT ORBIT", await rig.StatesAsync());
        await rig.ForgetAsync("A", "B");
        rig.LosesBulletins = false;

        await rig.ReachesAsync("ERROR SAFE");
    }

    [Fact]
    public async Task A_beat_that_changes_nothing_writes_nothing_and_three_missed_ones_are_a_timeout()
    {
        await rig.LaunchAsync(Pair);
        await rig.BeatAsync("A", intervalS: 2);
        var writes = rig.Writes;
        for (var percent = 60; percent > 50; percent--)
        {
            rig.Time.Advance(TimeSpan.FromSeconds(5.9));
            Assert.Equal(2, (await rig.BeatAsync("A", intervalS: 2, percent))!.PresentCount);
        }

        Assert.Equal((writes, "ORBIT ORBIT"), (rig.Writes, await rig.StatesAsync()));
        Assert.Equal(51, (await rig.Fleets.ReadAsync(rig.Tenant, rig.Tenant.Id))!.Members![0].Pulse!.Reading.BatteryPercent);

        rig.Time.Advance(TimeSpan.FromSeconds(6.01));
        await rig.ReachesAsync("Silent SAFE");
        Assert.True(rig.Writes > writes);
    }

    [Fact]
    public async Task A_satellite_heard_only_in_passes_is_not_silent_between_them()
    {
        // An equatorial orbit never rises over the pole.
        await rig.LaunchAsync(
            "ground_stations = [{ id = 'pole', lat = 90, lon = 0 }] \n[A]\ncontact = 'ground_passes'\n[B]\n_role = 'NONE'");
        rig.Time.Advance(TimeSpan.FromHours(1));

        await rig.ReachesAsync("ORBIT Silent");
        Assert.Equal(Presence.Present, (await rig.Fleets.SatelliteAsync(rig.Tenant, "A")).Status.Self.Presence);
    }

    [Fact]
    public async Task A_satellite_is_in_one_fleet_at_most_and_is_free_once_that_lets_it_go()
    {
        await rig.LaunchAsync(Pair);
        Assert.Contains($"\"b\" (id b) is in the fleet \"{rig.Tenant.Id}\"", (await rig.ApplyAsync("second", "[C]\n[b]\n")).Clash);
        Assert.Null(await rig.Fleets.ReadAsync(rig.Tenant, "second"));

        await rig.ApplyAsync(rig.Tenant.Id, "[A]\n");
        var moved = (await rig.ApplyAsync("second", "[C]\n[B]\n")).Fleet!.Satellites![1];
        Assert.Equal(("ORBIT", "NEW", true), (await rig.StatesAsync(), moved.State, moved.Present));

        Assert.True(await rig.Fleets.DeleteAsync(rig.Tenant, "second"));
        var rivals = await Task.WhenAll(Enumerable.Range(0, 6).Select(n => rig.ApplyAsync($"rival{n}", "[B]\n")));
        Assert.Single(rivals, rival => rival.Clash is null);
    }

    [Fact]
    public async Task A_log_of_many_chunks_and_snapshots_gives_the_same_fleet_after_a_restart()
    {
        await rig.LaunchAsync(string.Concat(Enumerable.Range(0, 60).Select(n => $"[S{n}]\n")));
        await rig.CommandAsync(Start);
        await rig.CommandAsync(Stop, "S7");
        var before = await rig.StatesAsync();
        await rig.ForgetAsync();

        var page = await rig.Fleets.EventsAsync(rig.Tenant, rig.Tenant.Id, 0, 500);
        Assert.Equal(Enumerable.Range(1, 1 + 60 + 4 + (2 * 181)), page!.Events.Select(told => (int)told.Seq));
        Assert.Equal(before, await rig.StatesAsync());
        Assert.Equal("S7 cannot stop in ORBIT: that needs RUN.", Assert.Single((await rig.CommandAsync(Stop))!, a => !a.Accepted).Error);
    }
}

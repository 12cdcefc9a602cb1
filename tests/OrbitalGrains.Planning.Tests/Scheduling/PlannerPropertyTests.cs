using System.Text.Json;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Verification;

namespace OrbitalGrains.Planning.Tests.Scheduling;

public sealed class PlannerPropertyTests
{
    [Fact]
    public async Task Random_jobs_on_random_fleets_get_a_valid_plan_that_repeats_or_a_refusal_that_names_a_step()
    {
        var (planned, refused) = (0, 0);
        await Seeds.ForEachAsync(300, seed =>
        {
            var mission = PlanRequest.Read(RandomRequests.Draw(seed, mostSatellites: 10, mostSteps: 14), default)
                .Resolve(_ => null).Mission;
            try
            {
                var schedule = Planned.Of(mission).Schedule;

                // On a sky of its own, so that nothing that the planner cached can vouch for the plan.
                Assert.Empty(PlanVerifier.Faults(mission, new Sky(mission.Theatre), Situation.Empty, schedule));
                Assert.InRange(schedule.LowerBoundS, 0, schedule.EndS);
                if (seed % 5 == 0)
                {
                    Assert.Equal(JsonSerializer.Serialize(schedule), JsonSerializer.Serialize(Planned.Of(mission).Schedule));
                }

                planned++;
            }
            catch (PlanningException refusal)
            {
                Assert.Matches("[Ss]tep 'n[0-9]+'", refusal.Message);
                refused++;
            }

            return Task.CompletedTask;
        });

        Assert.True(planned >= 2 * refused, $"Only {planned} were planned and {refused} refused, so the draw tests too little.");
    }
}

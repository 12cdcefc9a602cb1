using System.Text;
using System.Text.Json;
using OrbitalGrains.Execution.Requests;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Planning;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Execution.Tests.Requests;

public sealed class RunRequestTests
{
    private static readonly Mission Mission = PlanRequest.Read(
        Bytes("""
            {'fleet': [{'satellite_id': 900, 'name': 'Pump:A', 'orbit': {'altitude_km': 550}}],
             'custom_job': {'steps': [{'id': 'c++'}, {'id': 'file', 'location': 'ground'}]}}
            """),
        DateTimeOffset.UnixEpoch).Resolve(_ => null).Mission;

    [Fact]
    public void A_deployment_is_read_with_its_faults_tied_to_the_mission()
    {
        var request = DeploymentRequest.Read(Bytes("""
            {'plan_id': 'p1', 'mode': 'Simulated', 'speed_multiplier': '0', 'on_interrupt': 'RESUME', 'sped': 1, 'faults': [
              {'type': 'battery', 'value': 8, 'satellite_id': 'pump:a', 'at_s': 60}, {'type': 'isl_down', 'step_id': 'c++'}]}
            """));
        var (settings, warnings) = request.Resolve(Mission);
        Assert.Equal(("p1", 0, OnInterrupt.Resume), (request.PlanId, settings.SpeedMultiplier, settings.OnInterrupt));
        Assert.Equal(
            [new(FaultType.Battery, 8) { SatelliteId = "900", AtS = 60 }, new Fault(FaultType.IslDown) { StepId = "c++" }],
            settings.Faults);
        Assert.Contains("sped", Assert.Single(warnings).Message);
    }

    [Fact]
    public void What_is_left_out_takes_its_default()
    {
        var deployed = DeploymentRequest.Read(Bytes("{'plan_id': 7}")).Resolve(Mission).Settings;
        Assert.Equal((RunMode.Simulated, 100, OnInterrupt.Hold), (deployed.Mode, deployed.SpeedMultiplier, deployed.OnInterrupt));
        Assert.Equal(42, RunSettingsReader.Read(run: null, Mission, defaultSpeed: 42).Settings.SpeedMultiplier);
    }

    [Fact]
    public void A_deployment_with_no_plan_is_refused_with_its_other_faults()
    {
        var error = Assert.Throws<RequestException>(() => DeploymentRequest.Read(Bytes("{'speed_multiplier': -1}")));
        Assert.Equal(["speed_multiplier", "plan_id"], error.Faults.Select(fault => fault.Field));
    }

    [Theory]
    [InlineData("'mode': 'live'", "run.mode", "a live run needs a service")]
    [InlineData("'faults': [{'satellite_id': 900, 'at_s': 1}]", "run.faults[0].type", "isl_down")]
    [InlineData("'faults': [{'type': 'error', 'at_s': 1}]", "run.faults[0].satellite_id", "step_id")]
    [InlineData("'faults': [{'type': 'error', 'satellite_id': 900}]", "run.faults[0].at_s", "missing")]
    [InlineData("'faults': [{'type': 'error', 'satellite_id': 901, 'at_s': 1}]", "run.faults[0].satellite_id", "(900)")]
    [InlineData("'faults': [{'type': 'error', 'satellite_id': 900, 'after_s': 1}]", "run.faults[0].after_s", "at_s")]
    [InlineData("'faults': [{'type': 'error', 'step_id': 'c++', 'at_s': 1}]", "run.faults[0].at_s", "after_s")]
    [InlineData("'faults': [{'type': 'error', 'step_id': 'file'}]", "run.faults[0].step_id", "on board (c++)")]
    [InlineData("'faults': [{'type': 'error', 'step_id': 'ghost'}]", "run.faults[0].step_id", "ghost")]
    [InlineData("'faults': [{'type': 'battery', 'step_id': 'c++', 'value': 101}]", "run.faults[0].value", "0 to 100")]
    [InlineData("'faults': [{'type': 'temperature', 'step_id': 'c++'}]", "run.faults[0].value", "°C")]
    public void A_wrong_run_block_is_one_fault(string fields, string field, string mention)
    {
        var run = JsonSerializer.Deserialize<JsonElement>(Bytes($"{{{fields}}}"));
        var fault = Assert.Single(Assert.Throws<RequestException>(() => RunSettingsReader.Read(run, Mission, 1)).Faults);
        Assert.Equal(field, fault.Field);
        Assert.Contains(mention, fault.Message);
    }

    [Fact]
    public void An_injected_fault_needs_no_time_but_a_misspelt_one_is_refused()
    {
        Assert.Equal(
            new Fault(FaultType.Safe) { SatelliteId = "900" },
            FaultReader.Read(Bytes("{'type': 'safe', 'satellite_id': '00900'}"), Mission));
        var error = Assert.Throws<RequestException>(
            () => FaultReader.Read(Bytes("{'type': 'safe', 'satellite_id': 900, 'at': 5}"), Mission));
        Assert.Contains("at_s", error.Message);
    }

    private static byte[] Bytes(string singleQuoted) => Encoding.UTF8.GetBytes(singleQuoted.Replace('\'', '"'));
}

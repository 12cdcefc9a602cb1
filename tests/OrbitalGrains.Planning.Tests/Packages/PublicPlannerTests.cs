using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Jobs;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Schedules;
using OrbitalGrains.Planning.Tests.Requests;

namespace OrbitalGrains.Planning.Tests.Packages;

/// <summary>The package as its users call it.</summary>
public sealed class PublicPlannerTests
{
    private static readonly ElementSet Alpha = Sample.Catalog(900)!;

    private static readonly string Pipeline = Sample.Body(Sample.Steps("""
        {'id': 'file', 'location': 'ground', 'duration_s': 2.5, 'depends_on': 'sharpen'},
        {'id': 'listen', 'type': 'pass', 'duration_s': 900, 'output_mb': 3},
        {'id': 'sharpen', 'type': 'window', 'preferred_tier': 'minimal', 'depends_on': 'listen'}
        """));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void The_typed_parts_tell_what_the_json_does()
    {
        var plan = Plan(Pipeline, Alpha);
        var json = JsonNode.Parse(plan.ToJson())!;
        var (file, listen, sharpen) = (plan.Steps[0], plan.Steps[1], plan.Steps[2]);
        Assert.Equal([("file", null), ("listen", "900"), ("sharpen", "900")], plan.Steps.Select(step => (step.Id, step.SatelliteId)));
        Assert.Equal((Sample.Start, TimeSpan.Zero), (plan.Start, plan.Start.Offset));
        Assert.Equal(((double)json["plan"]!["total_duration_s"]!, file.EndS), (plan.DurationS, plan.DurationS));
        Assert.InRange(plan.LowerBoundS, 900, plan.DurationS);
        Assert.InRange(plan.DeliveryConfidence, 0.95, 1);
        Assert.True(listen.Segments.Count > 1);
        Assert.Equal(900, listen.Segments.Sum(segment => segment.DurationS), tolerance: 1e-5);
        Assert.Equal((null, Tier.Minimal), (listen.Tier, sharpen.Tier));
        Assert.Equal([listen, sharpen, file], plan.CriticalPath);
        Assert.Equal((string?)json["critical_path"]!["bottleneck"], Json.Word(plan.Bottleneck));
        Assert.Equal("default_tiers", Assert.Single(plan.Warnings).Code);

        var transfer = Assert.Single(plan.Transfers);
        Assert.Equal(("sharpen", "900", "ground", 10), (transfer.StepId, transfer.From, transfer.To, transfer.DataMb));
        Assert.InRange(transfer.WireMb, 10.75, 11);
        Assert.InRange(transfer.StartS, sharpen.EndS, transfer.EndS);
        Assert.Equal(file.StartS, transfer.EndS);
        Assert.All(transfer.Hops, hop => Assert.Equal((HopKind.Downlink, "900", "gs_"), (hop.Kind, hop.From, hop.To[..3])));
    }

    [Fact]
    public void The_json_is_the_same_for_a_file_in_utf_16_and_in_a_country_with_decimal_commas()
    {
        var expected = Plan(Pipeline, Alpha).ToJson();
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = culture;

        byte[] file = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Pipeline)];
        Assert.Equal(expected, Planner.Plan(file, new() { Elements = [Alpha] }, Cancellation).ToJson());
        Assert.Same(culture, CultureInfo.CurrentCulture);
    }

    [Fact]
    public void The_nearest_epoch_is_used_and_of_two_sets_with_that_epoch_the_later()
    {
        ElementSet At(int days, string name) => Alpha with { Epoch = Sample.Start.AddDays(days), Name = name };
        var plan = Plan(Sample.Body(), At(-9, "old"), At(2, "replaced"), At(2, "near"), At(5, "late"));
        Assert.Equal("near", (string?)JsonNode.Parse(plan.ToJson())!["satellite"]!["name"]);
    }

    [Fact]
    public void The_elements_are_the_fleet_of_a_request_that_names_none()
    {
        var request = Sample.Body("'satellite_id': null, " + Sample.Steps("{'id': 'a', 'duration_s': 9}, {'id': 'b', 'duration_s': 9}"));
        Assert.Equal(["900", "901"], Plan(request, Alpha, Sample.Catalog(901)!).Steps.Select(step => step.SatelliteId).Order());
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{'start_time': 'now'}")]
    public void A_request_with_no_start_needs_the_present_time(string options)
    {
        var request = Sample.Body($"'options': {options}");
        var fault = Assert.Single(Assert.Throws<RequestException>(() => Plan(request, Alpha)).Faults);
        Assert.Equal("options.start_time", fault.Field);
        Assert.Contains("PlanOptions.Now", fault.Message);

        var now = Sample.Start.AddHours(5).ToOffset(TimeSpan.FromHours(2));
        Assert.Equal(now, Planner.Plan(request, new() { Elements = [Alpha], Now = now }, Cancellation).Start);
    }

    [Fact]
    public void Each_kind_of_failure_has_its_own_exception()
    {
        Assert.Equal(RequestException.InvalidBody, Assert.Throws<RequestException>(() => Plan("{")).Code);
        Assert.Contains("PlanOptions.Elements", Assert.Throws<RequestException>(() => Plan(Sample.Body())).Faults[0].Message);
        var tooLong = Sample.Body(Sample.Steps("{'id': 'slow', 'duration_s': 1e6}"));
        Assert.Contains("slow", Assert.Throws<PlanningException>(() => Plan(tooLong, Alpha)).Message);
        Assert.Contains("Elements[1]: MEAN_MOTION", Refusal(Alpha, Alpha with { MeanMotionRevPerDay = double.NaN }));
        Assert.Contains("NORAD_CAT_ID", Refusal(new DesignOrbit(550, 53).ToElements(Sample.Start)));
        Assert.Throws<OperationCanceledException>(() => Planner.Plan(Pipeline, cancellationToken: new(canceled: true)));

        static string Refusal(params ElementSet[] elements) => Assert.Throws<ArgumentException>(() => Plan(Pipeline, elements)).Message;
    }

    private static VerifiedPlan Plan(string request, params ElementSet[] elements) =>
        Planner.Plan(request, new PlanOptions { Elements = elements }, Cancellation);
}

using System.Text;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Tests.Requests;

namespace OrbitalGrains.Planning.Tests.Documents;

public sealed class EnvironmentDocumentTests
{
    [Fact]
    public void A_satellite_comes_with_its_windows_passes_and_track_whatever_the_job()
    {
        var request = Resolve("'custom_job': 5, 'options': {'start_time': '2026-03-20', 'prediction_hours': 3, 'track_step_s': 600}");
        var document = EnvironmentDocument.Create(request, TestContext.Current.CancellationToken);
        var satellite = Assert.Single(document.Satellites);
        Assert.Empty(document.Warnings);
        Assert.Equal([WindowType.Sunlit, WindowType.Eclipse, WindowType.Sunlit], satellite.Windows.Take(3).Select(window => window.Type));
        Assert.Contains(satellite.GroundPasses, pass => pass is { MaxElevationDeg: > 5, DurationS: > 60 });
        Assert.Equal(Enumerable.Range(0, 19).Select(i => i * 600.0), satellite.Track!.Select(point => point.OffsetS));
        Assert.Equal(6978, satellite.Track![0].TemeKm[0], tolerance: 10);
    }

    [Fact]
    public void There_is_no_track_unless_it_is_asked_for() =>
        Assert.Null(EnvironmentDocument.Create(Resolve(""), TestContext.Current.CancellationToken).Satellites[0].Track);

    [Theory]
    [InlineData("'options': {'track_step_s': 0.01}", "options.track_step_s")]
    [InlineData("'satellite_id': null, 'walker': 'D:550:53:20000/100/1', 'options': {'prediction_hours': 168}", "options.prediction_hours")]
    public void An_answer_too_large_to_give_is_refused(string changes, string field) =>
        Assert.Equal(field, Assert.Throws<RequestException>(() => Resolve(changes)).Faults.Single().Field);

    [Fact]
    public void It_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => EnvironmentDocument.Create(Resolve(""), new CancellationToken(canceled: true)));

    private static ResolvedEnvironment Resolve(string changes) =>
        EnvironmentRequest.Read(Encoding.UTF8.GetBytes(Sample.Body(changes)), Sample.Start).Resolve(Sample.Catalog);
}

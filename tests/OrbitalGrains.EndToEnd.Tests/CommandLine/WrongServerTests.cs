using OrbitalGrains.EndToEnd.Tests.Harness;

namespace OrbitalGrains.EndToEnd.Tests.CommandLine;

public sealed class WrongServerTests
{
    [Fact]
    public async Task With_no_service_it_says_how_to_start_one_and_does_not_wait()
    {
        var gone = new StandInServer();
        gone.Dispose();

        var errors = (await Orbital.RunAsync("watch", "any", "--server", gone.Url.AbsoluteUri)).Expect(1).Errors;

        Assert.Matches("^error: No service answers at .*\n.*'orbital serve'.*\n$", errors);
    }

    [Theory]
    [InlineData(200, "<html>Welcome</html>", "not_this_service")]
    [InlineData(200, """{"deployments": null, "total": 1, "offset": 0, "limit": 1}""", "not_this_service")]
    [InlineData(404, """{"error": "no such page"}""", "not_this_service")]
    [InlineData(302, "", "not_this_service")]
    [InlineData(502, "Bad gateway", "unreachable")]
    [InlineData(500, """{"error": {"code": "odd", "message": "\u001b[2J"}}""", "odd")]
    public async Task What_is_not_the_service_is_told_and_not_followed(int status, string body, string code)
    {
        using var other = new StandInServer();
        other.Answer(status, body);

        var outcome = await Orbital.RunAsync("list", "--json", "--server", other.Url.AbsoluteUri);

        Assert.Equal(code, outcome.Expect(1).Json["error"]!["code"].Text());
        Assert.DoesNotContain('\e', outcome.Errors);
        Assert.Single(other.Asked);
    }
}

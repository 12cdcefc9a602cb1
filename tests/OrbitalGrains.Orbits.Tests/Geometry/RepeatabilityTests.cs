using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using OrbitalGrains.Orbits.Geometry;
using OrbitalGrains.Orbits.Propagation;

namespace OrbitalGrains.Orbits.Tests.Geometry;

/// <summary>Plans stand on trajectories, so those must not depend on the processor.</summary>
public sealed class RepeatabilityTests
{
    private const string DigestFileVariable = "ORBITAL_DIGEST_FILE";

    [Fact]
    public void Geometry_has_the_same_bits_at_every_width() => Assert.Single(Enum.GetValues<LaneWidth>().Select(Digest).Distinct());

    /// <summary>The runtime picks its instructions once, so this test runs itself again in a process that is denied some.</summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX2")] // Takes fused multiply-add with it.
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task Geometry_has_the_same_bits_on_a_lesser_processor(string setting)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var digest = Digest(Sgp4Batch.WidestAccelerated);
        if (Environment.GetEnvironmentVariable(DigestFileVariable) is { } asked)
        {
            Assert.False(System.Runtime.Intrinsics.X86.Fma.IsSupported);
            await File.WriteAllTextAsync(asked, digest, cancellation);
            return;
        }

        var file = Path.GetTempFileName();
        try
        {
            string[] arguments = [GetType().Assembly.Location, "-method", $"*.{nameof(Geometry_has_the_same_bits_on_a_lesser_processor)}"];
            using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
            {
                // The C library picks its own instructions too.
                Environment = { [setting] = "0", ["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2", [DigestFileVariable] = file },
                RedirectStandardOutput = true,
            })!;
            var log = await process.StandardOutput.ReadToEndAsync(cancellation);
            await process.WaitForExitAsync(cancellation);

            Assert.True(process.ExitCode == 0, log);
            Assert.Equal(digest, await File.ReadAllTextAsync(file, cancellation));
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static string Digest(LaneWidth width)
    {
        var (random, horizon) = (new Random(7), new Horizon(Draw.Start, 43_200));
        var site = new Site(48, 11, 500, 5);
        var fleet = Enumerable.Range(0, 36).Select(kind => new Trajectory(random.OrbitOfKind(kind), horizon) { Width = width }).ToList();
        var geometry = fleet.Zip(fleet.Skip(1), (one, next) => new
        {
            Positions = Enumerable.Range(0, 48).Select(step => one.PositionTemeKm(step * 899.0)),
            Passes = one.PassesOver(site),
            one.Eclipses,
            Track = Enumerable.Range(0, 48).Select(step => one.SubPointAt(step * 899.0)),
            Contact = new Link(one, next).NextContact(0, horizon.DurationS),
        });
        return Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(geometry)));
    }
}

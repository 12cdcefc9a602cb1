using System.Net;
using OrbitalGrains.Grains.Hosting;

namespace OrbitalGrains.Grains.Tests.Hosting;

public sealed class AddressTests
{
    /// <param name="interfaces">A star marks an address whose interface has a gateway.</param>
    [Theory]
    [InlineData("127.0.0.1 ::1 169.254.0.2* 100.100.0.7", "100.100.0.7")]
    [InlineData("172.17.0.1 fe80::1* 10.0.0.4*", "10.0.0.4")]
    [InlineData("127.0.0.1 ::1", null)]
    public void A_silo_advertises_the_address_that_others_can_reach(string interfaces, string? chosen) => Assert.Equal(
        chosen,
        SiloAddressFinder.Choose(interfaces.Split(' ').Select(text => (IPAddress.Parse(text.TrimEnd('*')), text[^1] == '*')))?.ToString());
}

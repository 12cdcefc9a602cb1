using System.CommandLine;
using System.Net;
using OrbitalGrains.Grains.Hosting;

namespace OrbitalGrains.Cli.Serving;

/// <summary>Where other silos reach this one.</summary>
/// <param name="Port">Null takes the one that the data folder remembers.</param>
internal sealed record SiloOptions(IPAddress Address, int? Port)
{
    public static Option<string> AddressOption { get; } = new("--silo-address")
    {
        Description = "The IP address at which other silos reach this one. 'auto' finds this machine's own.",
        HelpName = "address",
        DefaultValueFactory = _ => IPAddress.Loopback.ToString(),
    };

    public static Option<int?> PortOption { get; } = new("--silo-port")
    {
        Description = "The port for other silos. By default a free one, which the data folder remembers.",
        HelpName = "port",
    };

    /// <param name="isShared">Whether the storage is one that other machines could use.</param>
    public static SiloOptions Read(ParseResult parsed, bool isShared)
    {
        var (text, port) = (parsed.GetRequiredValue(AddressOption), parsed.GetValue(PortOption));
        if (port is < 1 or > IPEndPoint.MaxPort)
        {
            throw CommandException.BadInput($"{PortOption.Name} is {port}; it must be from 1 to {IPEndPoint.MaxPort}.");
        }

        IPAddress? address = null;
        if (text != "auto"
            && !(IPAddress.TryParse(text, out address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any)))
        {
            throw CommandException.BadInput($"{AddressOption.Name}: '{text}' is neither 'auto' nor the IP address of one interface.");
        }

        if (!isShared && (address is null || !IPAddress.IsLoopback(address)))
        {
            throw CommandException.BadInput(
                $"{AddressOption.Name} beyond loopback needs a storage account that other machines share: give --storage.");
        }

        address ??= SiloAddressFinder.Find()
            ?? throw CommandException.Failure($"{AddressOption.Name} auto: this machine has no IPv4 address beyond loopback.");
        return Ports.WhyTaken(new(address, port ?? 0)) is { } error
            ? throw CommandException.Failure(
                $"The silo cannot listen on {address}{(port is null ? "" : $":{port}")}: {error.Message}. "
                + $"Check {AddressOption.Name} and {PortOption.Name}.")
            : new(address, port);
    }
}

using System.Xml.Linq;

namespace OrbitalGrains.Planning.Tests.Packages;

public sealed class ExampleTests
{
    [Theory]
    [InlineData("Orbits", "orbits")]
    [InlineData("Planning", "planning")]
    public void A_readme_shows_its_example_project_which_asks_for_this_version(string package, string folder)
    {
        var program = File.ReadAllText(Repository.PathOf($"examples/libraries/{folder}/Program.cs"));
        Assert.Contains($"```csharp\n{program}```\n", File.ReadAllText(Repository.PathOf($"src/OrbitalGrains.{package}/README.md")));

        var reference = Find($"examples/libraries/{folder}/{package}Example.csproj", "PackageReference");
        Assert.Equal($"OrbitalGrains.{package}", (string?)reference.Attribute("Include"));
        Assert.Equal(Find("Directory.Build.props", "Version").Value, (string?)reference.Attribute("Version"));
    }

    private static XElement Find(string path, string name) => XDocument.Load(Repository.PathOf(path)).Descendants(name).Single();
}

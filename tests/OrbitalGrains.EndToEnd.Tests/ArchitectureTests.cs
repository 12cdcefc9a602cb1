using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace OrbitalGrains.EndToEnd.Tests;

/// <summary>Reads each assembly's own tables of references, which hold what lambdas and async methods use too.</summary>
public sealed class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "OrbitalGrains.Orbits", "OrbitalGrains.Planning", "OrbitalGrains.Execution",
        "OrbitalGrains.Grains", "OrbitalGrains.Gateway", "orbital",
    ];

    private static readonly string[] Libraries = Layers[..3];

    [Fact]
    public void References_run_one_way() => Assert.All(Layers.Index().Skip(1), layer =>
    {
        var referenced = ReferencesOf(layer.Item).Select(name => Array.IndexOf(Layers, name));
        Assert.Equal(layer.Index - 1, referenced.Max());
        Assert.DoesNotContain(layer.Item, ReferencesOf(Layers[0]));
    });

    [Theory]
    [InlineData(@"^Orleans")]
    [InlineData(@"^(System\.Net\.|Microsoft\.AspNetCore)")]
    [InlineData(@"^(Azure\.|System\.IO\.(File|Directory))")]
    [InlineData(@"^System\.(DateTime(Offset)?::get_(UtcNow|Now|Today)|TimeProvider|Diagnostics\.Stopwatch|Environment::get_TickCount)")]
    [InlineData(@"^System\.Threading\.(Thread::Sleep|Tasks\.Task::Delay|(Periodic)?Timer)")]
    public void The_libraries_know_nothing_of_Orleans_HTTP_storage_or_the_wall_clock(string outsideWorld)
    {
        Assert.All(Libraries, library => Assert.DoesNotContain(ReferencesOf(library), name => Regex.IsMatch(name, outsideWorld)));

        // The command does use each of them, which shows that the pattern can match.
        Assert.Contains(ReferencesOf("orbital"), name => Regex.IsMatch(name, outsideWorld));
    }

    [Fact]
    public void The_agent_stands_on_Execution_alone()
    {
        var references = ReferencesOf("OrbitalGrains.Agent");

        Assert.Equal("OrbitalGrains.Execution", Layers.Last(references.Contains));
        Assert.DoesNotContain(references, name => Regex.IsMatch(name, @"^(Orleans|Azure\.|Microsoft\.AspNetCore)"));
        Assert.All(Layers[..^1], layer => Assert.DoesNotContain("OrbitalGrains.Agent", ReferencesOf(layer)));
    }

    [Fact]
    public void The_grains_know_nothing_of_the_web_server() =>
        Assert.DoesNotContain(
            ReferencesOf("OrbitalGrains.Grains"), name => name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal));

    [Theory]
    [InlineData("OrbitalGrains.Execution")]
    [InlineData("OrbitalGrains.Grains")]
    [InlineData("OrbitalGrains.Agent")]
    [InlineData("OrbitalGrains.Gateway")]
    [InlineData("orbital")]
    public void What_is_not_packaged_exports_only_what_the_Orleans_generator_wrote(string assembly) => Assert.All(
        Assembly.Load(assembly).GetExportedTypes(), type => Assert.StartsWith("OrleansCodeGen.", type.FullName));

    /// <summary>Assemblies, types, and members as <c>Type::Member</c>.</summary>
    private static List<string> ReferencesOf(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")));
        var tables = file.GetMetadataReader();
        return
        [
            .. tables.AssemblyReferences.Select(handle => tables.GetString(tables.GetAssemblyReference(handle).Name)),
            .. tables.TypeReferences.Select(NameOf),
            .. tables.MemberReferences.Select(tables.GetMemberReference)
                .Where(member => member.Parent.Kind == HandleKind.TypeReference)
                .Select(member => $"{NameOf((TypeReferenceHandle)member.Parent)}::{tables.GetString(member.Name)}"),
        ];

        string NameOf(TypeReferenceHandle handle)
        {
            var type = tables.GetTypeReference(handle);
            return $"{tables.GetString(type.Namespace)}.{tables.GetString(type.Name)}";
        }
    }
}

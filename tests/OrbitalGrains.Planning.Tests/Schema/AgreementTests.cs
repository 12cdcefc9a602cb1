using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace OrbitalGrains.Planning.Tests.Schema;

/// <summary>The schema and the readers know the same fields, words, ranges and defaults.</summary>
public sealed class AgreementTests
{
    private static readonly string[] Flattened = ["_autonomy", "_conditions"];

    private static IEnumerable<(Probe Probe, string Name, Shape Shape)> Fields =>
        Probe.All.SelectMany(probe => probe.Shape.Properties, (probe, each) => (probe, each.Key, each.Value));

    [Fact]
    public void Each_object_has_the_fields_that_its_reader_knows() => Assert.All(Probe.All, probe =>
    {
        var known = probe.KnownNames().Order(StringComparer.Ordinal).ToList();
        Assert.Equal(known, probe.Shape.Properties.Keys.Except(["description"]).Order(StringComparer.Ordinal));

        // The readers know the fields of these objects by their dotted names.
        var nested = probe.Shape.Properties.Where(outer => Flattened.Contains(outer.Key))
            .SelectMany(outer => outer.Value.Properties.Keys, (outer, inner) => $"{outer.Key}.{inner}");
        Assert.Equal(known.Where(name => name.Contains('.')), nested.Order(StringComparer.Ordinal));
    });

    [Fact]
    public void Words_and_ranges_are_those_that_the_readers_ask_for()
    {
        var untried = Shape.Request.Fields().Where(field => field["enum"] is not null || IsNumber(field)).Select(field => field.Place)
            .Where(place => !Array.Exists(Flattened, name => place.Contains($"{name}.properties"))).ToHashSet();
        Assert.All(Fields, field =>
        {
            var (probe, name, shape) = field;
            var wanted = probe.Wanted(name) ?? "";
            if (Regex.Match(wanted, @"^one of (.*)\.$").Groups is [_, var list])
            {
                var taken = list.Value.Split(", ").Where(word => probe.With(name, word).Faults.All(fault => fault.Field != "run.mode"));
                Assert.Equal(Plain(taken), Plain(shape["enum"]?.AsArray().GetValues<string>() ?? []));
                untried.Remove(shape.Place);
            }
            else if (Regex.Match(wanted, @"^(0, or )?.* from (\S+) to (\S+)\.$").Groups is [_, var zero, var min, var max])
            {
                // A fault's value has a range for each type of fault, which the validator's tests try.
                Assert.Equal(
                    name == "value" ? (null, null) : (zero.Success ? 0 : Number(min), Number(max)),
                    ((double?)shape["minimum"], (double?)shape["maximum"]));
                Assert.Equal(wanted.StartsWith("a whole number", StringComparison.Ordinal), shape["type"]!.ToString() == "integer");
                untried.Remove(shape.Place);
            }
        });
        Assert.Empty(untried);

        static IEnumerable<string> Plain(IEnumerable<string> words) => words.Select(word => word.ToLowerInvariant()).Distinct().Order();

        static double? Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);
    }

    [Fact]
    public void Stating_a_default_of_the_schema_changes_nothing()
    {
        var stated = Fields.Where(field => field.Shape["default"] is not null && IsLeftOut(field.Probe, field.Name));
        Assert.All(stated.GroupBy(field => field.Shape.Place), uses =>
        {
            // A field may be refused beside some other, but not everywhere.
            var taken = uses
                .Select(use => (LeftOut: use.Probe.With(use.Name, null), Stated: use.Probe.With(use.Name, use.Shape["default"])))
                .Where(use => use.Stated.Meaning is not null).ToList();
            Assert.True(taken.Count > 0 && taken.TrueForAll(use => use.Stated.Meaning == use.LeftOut.Meaning), uses.Key);
        });
    }

    [Fact]
    public void A_default_of_the_readers_is_stated_or_told_in_the_description()
    {
        var unstated = Fields.Where(field => field.Shape["default"] is null && IsLeftOut(field.Probe, field.Name))
            .Where(field => !Regex.IsMatch((string)field.Shape["description"]!, "default|^Another name for"));
        Assert.All(unstated, field =>
        {
            var (probe, name, shape) = field;
            var leftOut = probe.With(name, null).Meaning!;
            var numbers = Regex.Matches(leftOut, @"(?<="":)-?[\d.]+").Select(number => number.Value).Distinct();
            var candidates = shape["enum"]?.AsArray().ToList() ?? [true, false, .. numbers.Select(number => JsonNode.Parse(number))];
            var meanings = candidates.Select(value => probe.With(name, value).Meaning).OfType<string>().ToHashSet();
            Assert.False(meanings.Count > 1 && meanings.Contains(leftOut), $"{shape.Place} has a default.");
        });
    }

    [Fact]
    public void Every_field_has_a_description() =>
        Assert.DoesNotContain(Shape.Request.Fields(), field => string.IsNullOrEmpty((string?)field["description"]));

    private static bool IsLeftOut(Probe probe, string name) => probe.Holder[name] is null;

    private static bool IsNumber(Shape shape) => shape["type"]?.ToJsonString() is { } type && Regex.IsMatch(type, "number|^\"integer");
}

using System.Text.RegularExpressions;
using OrbitalGrains.Planning.Requests;
using OrbitalGrains.Planning.Requests.Fields;

namespace OrbitalGrains.Grains.Catalog.Sync;

/// <summary>One query of CelesTrak's GP API: a group, or a catalogue number. Its value needs no escaping in an address.</summary>
internal sealed partial record GpQuery
{
    private readonly string _text;

    private GpQuery(string text) => _text = text;

    /// <summary>Reads <c>{"group": …}</c> or <c>{"id": …}</c>.</summary>
    /// <exception cref="RequestException">The body has faults.</exception>
    public static GpQuery Read(ReadOnlySpan<byte> body) =>
        FieldSet.ReadValid(JsonBody.Parse(body), fields =>
        {
            var (kind, field) = fields.OneOf("group", "id");
            if (kind == "id")
            {
                return new GpQuery($"CATNR={field.Count(1, 999_999_999)}");
            }

            var group = fields["group"];
            if (!GroupName().IsMatch(group.Scalar ?? ""))
            {
                group.Refuse("the name of a CelesTrak group, such as stations or iridium-NEXT, unless id gives a catalogue number");
            }

            return new GpQuery($"GROUP={group.Scalar}");
        }).Result;

    public override string ToString() => _text;

    [GeneratedRegex(@"\A[A-Za-z0-9._-]{1,64}\z")]
    private static partial Regex GroupName();
}

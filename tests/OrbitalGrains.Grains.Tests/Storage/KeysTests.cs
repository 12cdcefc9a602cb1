using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Tests.Storage;

public sealed class KeysTests
{
    private static readonly string[] ShortIds =
        ["", "~", ".", "..", "a", "A", "a.b", "a/b", "a\\b", "a#b", "a?b", "a_b", "a~002Eb", "a ", "\0", "é", "🛰", "\ud800", "\ud801"];

    private static readonly string[] LongIds = [new('x', 5000), new string('x', 5000) + "y", new('\ud800', 50), new('\ud801', 50)];

    [Fact]
    public void Distinct_ids_give_distinct_short_keys_of_plain_characters()
    {
        string[] ids = [.. ShortIds, .. LongIds];
        var keys = (from tenant in ShortIds from id in ids select Keys.Of(new Tenant(tenant), id))
            .Concat(ShortIds.Select(id => Keys.Of(new Tenant(id)))).ToList();

        Assert.Distinct(keys);
        Assert.All(keys, key => Assert.Matches(@"^[A-Za-z0-9~-]{1,96}(\.[A-Za-z0-9~-]{1,96})?$", key));
    }

    [Fact]
    public void A_key_parses_back_to_its_tenant_and_parts()
    {
        var (tenant, parts) = Keys.Parse(Keys.Of(new Tenant("a.b/c"), ShortIds));

        Assert.Equal("a.b/c", tenant.Id);
        Assert.Equal(ShortIds, parts);
    }

    [Fact]
    public void A_prefix_does_not_match_a_tenant_whose_name_only_begins_alike()
    {
        Assert.StartsWith(Keys.PrefixOf(new Tenant("acme")), Keys.Of(new Tenant("acme"), "x"));
        Assert.DoesNotContain(Keys.PrefixOf(new Tenant("acme")), Keys.Of(new Tenant("acme.x"), "x"));
    }
}

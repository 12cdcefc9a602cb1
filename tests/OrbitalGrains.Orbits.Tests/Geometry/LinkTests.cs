using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Orbits.Geometry;

namespace OrbitalGrains.Orbits.Tests.Geometry;

public sealed class LinkTests
{
    private static readonly Horizon HalfDay = new(Draw.Start, 43_200);

    [Fact]
    public void Two_thousand_kilometres_in_eclipse_give_the_check_value()
    {
        Assert.Equal(68.4, Link.RateMbps(2000, inEclipse: true), 1e-9);
        Assert.Equal(0.00867, new LinkSample(2000, 0.684).LatencyS, 5e-6);
    }

    [Fact]
    public void Docked_craft_are_always_linked()
    {
        var station = NominalOrbits.Find(25544, Draw.Start)!;
        var trajectory = new Trajectory(station, HalfDay);
        var link = new Link(trajectory, new Trajectory(station, HalfDay));

        Assert.Equal(new Interval(10, HalfDay.DurationS), link.NextContact(10, double.PositiveInfinity));
        Assert.All(trajectory.Windows, window => Assert.Equal(new LinkSample(0, window.IsEclipse ? 0.9 : 1), link.At(window.StartS)));
    }

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Contacts_agree_with_a_dense_scan(int seed)
    {
        var (a, b) = Pair(seed);
        var link = new Link(a, b);

        var contacts = AllContacts(link);

        Draw.AssertAgreesWithScan(contacts, HalfDay.DurationS, offsetS => CanLink(a.PositionTemeKm(offsetS), b.PositionTemeKm(offsetS)));
        Draw.AssertAgreesWithScan(contacts, HalfDay.DurationS, offsetS => link.At(offsetS).Quality > 0);
    }

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Contacts_do_not_depend_on_the_order_of_calls(int seed)
    {
        var ((a, b), (c, d), random) = (Pair(seed), Pair(seed), new Random(seed));
        var (inOrder, atRandom) = (AllContacts(new Link(a, b)), new Link(d, c));
        for (var round = 0; round < 100; round++)
        {
            var fromS = random.Between(0, HalfDay.DurationS);
            var untilS = fromS + random.Between(0, 2000);
            var expected = inOrder
                .Where(contact => contact.EndS > fromS && contact.StartS < untilS)
                .Select(contact => (Interval?)new Interval(Math.Max(contact.StartS, fromS), Math.Min(contact.EndS, untilS)));

            Assert.Equal(expected.FirstOrDefault(), atRandom.NextContact(fromS, untilS));
        }
    }

    [Theory]
    [MemberData(nameof(Draw.Seeds), MemberType = typeof(Draw))]
    public void Capacity_is_a_hair_low_and_sending_is_its_inverse(int seed)
    {
        var (a, b) = Pair(seed);
        var (link, random) = (new Link(a, b), new Random(seed));
        Assert.NotEmpty(AllContacts(link));
        foreach (var contact in AllContacts(link).Take(4))
        {
            var startS = random.Between(contact.StartS, contact.EndS - 1);
            AssertHop(link, startS, startS + 0.5);
            AssertHop(link, startS, Math.Min(contact.EndS, startS + 1500));
        }
    }

    [Fact]
    public void Capacity_follows_a_head_on_fly_by()
    {
        var link = new Link(Circle(new DesignOrbit(550, 0, MeanAnomalyDeg: -5)), Circle(new DesignOrbit(550, 179.9, MeanAnomalyDeg: -5)));
        var nearestS = Enumerable.Range(0, 16_000).Select(step => step / 100.0).MinBy(offsetS => link.At(offsetS).DistanceKm);

        Assert.InRange(link.At(nearestS).DistanceKm, 0, 5);
        AssertHop(link, nearestS - 0.3, nearestS + 0.2);
        AssertHop(link, nearestS - 20, nearestS + 45);
    }

    [Fact]
    public void A_hop_shorter_than_its_latency_carries_nothing_and_a_byte_fits_just_after_it()
    {
        var link = new Link(Circle(new DesignOrbit(550, 53)), Circle(new DesignOrbit(550, 53, MeanAnomalyDeg: 10)));

        Assert.Equal(0, link.CapacityMb(40_000, 40_000.002));
        Assert.InRange(link.CapacityMb(40_000, link.SendEndS(40_000, 1e-6, 40_001)), 1e-6, 1.1e-6);
    }

    private static void AssertHop(Link link, double startS, double endS)
    {
        const int Steps = 20_000;
        var stepS = (endS - link.At(startS).LatencyS - startS) / Steps;
        var trueMb = Enumerable.Range(0, Steps).Sum(step => link.At(startS + (step + 0.5) * stepS).RateMbps) * stepS / 8;

        var capacityMb = link.CapacityMb(startS, endS);

        Assert.InRange(capacityMb / trueMb, 1 - 1e-4, 1);
        Assert.Equal(endS, link.SendEndS(startS, capacityMb, endS), 1e-6);
        Assert.Equal(double.PositiveInfinity, link.SendEndS(startS, capacityMb * 1.0001, endS));
        Assert.InRange(link.CapacityMb(startS, link.SendEndS(startS, capacityMb / 3, endS)) / (capacityMb / 3), 1 - 1e-9, 1 + 1e-6);
    }

    private static Trajectory Circle(DesignOrbit orbit) => new(orbit.ToElements(Draw.Start), HalfDay);

    // The second craft starts near the first, so that every pair has a contact.
    private static (Trajectory, Trajectory) Pair(int seed)
    {
        var random = new Random(seed);
        var first = (seed % 4 == 0 ? random.OrbitOfKind(seed / 4) : random.LowOrbit()) with { Epoch = Draw.Start, ArgPerigeeDeg = 0 };
        first = first with { MeanAnomalyDeg = 0 };
        var second = first with
        {
            InclinationDeg = random.Between(0, 180),
            MeanMotionRevPerDay = first.MeanMotionRevPerDay * random.Between(0.9, 1),
        };
        return (new Trajectory(first, HalfDay), new Trajectory(second, HalfDay));
    }

    private static List<Interval> AllContacts(Link link)
    {
        var contacts = new List<Interval>();
        while (link.NextContact(contacts.LastOrDefault().EndS, HalfDay.DurationS) is { } contact)
        {
            contacts.Add(contact);
        }

        return contacts;
    }

    private static bool CanLink(Vec3 here, Vec3 there)
    {
        var span = there - here;
        var nearest = here + span * Math.Clamp(-here.Dot(span) / span.Dot(span), 0, 1);
        return span.Length <= 5000 && nearest.Length >= 6378.137 + 80;
    }
}

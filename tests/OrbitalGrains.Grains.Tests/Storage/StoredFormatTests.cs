using System.Text;
using OrbitalGrains.Execution.Runs;
using OrbitalGrains.Grains.Storage;

namespace OrbitalGrains.Grains.Tests.Storage;

public sealed class StoredFormatTests
{
    [Fact]
    public void A_value_is_stored_with_a_version_and_no_type_name() => Assert.Equal(
        """{"format":1,"value":{"mode":"simulated","speed_multiplier":0,"on_interrupt":"hold","faults":[]}}""",
        Encoding.UTF8.GetString(StoredFormat.Write(new RunSettings(RunMode.Simulated, 0, OnInterrupt.Hold, []))));

    [Fact]
    public void Infinities_come_back()
    {
        double[] values = [double.PositiveInfinity, double.NegativeInfinity, 0.1 + 0.2];

        Assert.Equal(values, StoredFormat.Read<double[]>(StoredFormat.Write(values)));
    }

    [Theory]
    [InlineData("""{"format":2,"value":"of another shape"}""", "format 2")]
    [InlineData("""{"mode":"live"}""", "format version")]
    [InlineData("""{"format":1,"value":{"mo""", "damaged")]
    public void Data_that_cannot_be_read_says_why(string stored, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InvalidDataException>(() => StoredFormat.Read<RunSettings>(Encoding.UTF8.GetBytes(stored))).Message);

    [Fact]
    public async Task A_document_is_never_overwritten_and_raw_json_keeps_its_bytes()
    {
        var (store, cancellation) = (new MemoryDocumentStore(), TestContext.Current.CancellationToken);
        var first = """{"b": 1.50, "a":"é"}"""u8.ToArray();

        Assert.True(await store.CreateAsync("name", new RawJson(first), cancellation));
        Assert.False(await store.CreateAsync("name", new RawJson("2"u8.ToArray()), cancellation));
        Assert.Equal(first, (await store.ReadAsync<RawJson>("name", cancellation))!.Utf8.ToArray());
        Assert.Null(await store.ReadAsync<RawJson>("other", cancellation));
    }
}

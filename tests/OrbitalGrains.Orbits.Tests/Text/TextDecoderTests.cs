using System.Text;
using OrbitalGrains.Orbits.Text;

namespace OrbitalGrains.Orbits.Tests.Text;

public sealed class TextDecoderTests
{
    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public void Unicode_is_read_with_no_warning(string name, bool marked)
    {
        const string Written = """{"name": "Tromsø 天和 🛰"}""";

        var read = TextDecoder.Decode(Encoding.GetEncoding(name).GetBytes(marked ? '\uFEFF' + Written : Written), out var warning);

        Assert.Equal((Written, null), (read, warning));
    }

    [Fact]
    public void Other_bytes_are_read_as_Windows_1252_with_a_warning()
    {
        Assert.Equal("a\nø€", TextDecoder.Decode([.. "a\n"u8, 0xF8, 0x80], out var warning));
        Assert.Contains("0xF8 on line 2", warning);
    }

    [Fact]
    public void XML_is_read_in_the_code_page_that_it_declares()
    {
        var text = TextDecoder.Decode([.. """<?xml version="1.0" encoding="windows-1251"?>"""u8, 0xCC, 0xE8, 0xF0], out var warning);

        Assert.EndsWith("Мир", text);
        Assert.Null(warning);
    }
}

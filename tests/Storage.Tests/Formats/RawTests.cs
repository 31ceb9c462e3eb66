using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Formats;

public sealed class RawTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string path;

    public RawTests() => File.WriteAllBytes(
        path = folder.PathOf("adc.bin"), [.. Enumerable.Range(0, 960).Select(index => (byte)(255 - index % 256))]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("i8", 0, 240, -1)]
    [InlineData("uint8", 0, 240, 255)]
    [InlineData("i16", 0, 120, -257)]
    [InlineData("<i2", 0, 120, -257)]
    [InlineData(">i16", 0, 120, -2)]
    [InlineData("u16", 8, 119, 0xF6F7)]
    [InlineData("i32", 0, 60, -50_462_977)]
    [InlineData("<i8", 0, 30, -506_097_522_914_230_529.0)]
    public void The_stated_type_and_header_decide_the_samples(string type, long headerBytes, long ticks, double first)
    {
        using var source = TraceFiles.Open(path, new() { Raw = new() { Type = type, HeaderBytes = headerBytes } });
        Assert.Equal((1, ticks, first), (source.Shots, source.Ticks, Samples.Of(source)[0]));
    }

    [Fact]
    public void The_configuration_gives_the_type_and_cuts_the_shots()
    {
        using var source = TraceFiles.Open(path, new() { Raw = new() { ConfiguredType = "i16", ShotTicks = 10 } });
        Assert.Equal((12, 10), (source.Shots, source.Ticks));
    }

    [Fact]
    public void A_shape_may_put_channel_after_channel()
    {
        double[] samples = Samples.Of(path, new() { Raw = new() { Type = "uint8", Shape = "-1,4,40" } });
        Assert.Equal([255, 215, 175, 135, 254], samples[..5]);
    }

    [Theory]
    [InlineData(null, null, 0, null, "--dtype i16")]
    [InlineData("i24", null, 0, null, "is no sample type")]
    [InlineData("i16", null, 1, null, "no whole number of int16")]
    [InlineData("i16", null, 2, null, "no whole number of ticks")]
    [InlineData("i16", null, 0, 50L, "no whole number of shots")]
    [InlineData("i16", "7,-1,4", 0, null, "do not fill --shape")]
    [InlineData("i16", "-1,-1,4", 0, null, "One of them may be -1")]
    public void A_layout_that_does_not_fit_is_refused(string? type, string? shape, long header, long? shotTicks, string reason)
    {
        var layout = new RawLayout { Type = type, Shape = shape, HeaderBytes = header, ShotTicks = shotTicks };
        Assert.Contains(reason, Samples.Refusal(path, new() { Raw = layout }), StringComparison.Ordinal);
    }
}

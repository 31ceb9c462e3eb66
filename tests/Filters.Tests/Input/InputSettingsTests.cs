namespace SyndromeMonitor.Filters.Tests;

public class InputSettingsTests
{
    private static readonly InputSettings Three = new() { Code = Code.BitFlip3 };

    [Fact]
    public void Channel_names_give_the_order_of_the_stream()
    {
        var four = new InputSettings { Channels = [Channel.Z24, Channel.X12, Channel.Z13, Channel.X34] };

        Assert.Equal([0, 1], Three.Order);
        Assert.Equal([1, 0], (Three with { ChannelNames = ["Z23", "Z12"] }).Order);
        Assert.Equal(["Z24", "X12", "Z13", "X34"], four.Names);
        Assert.Equal([2, 3, 0, 1], (four with { ChannelNames = ["Z13", "Z24", "X12", "X34"] }).Order);
    }

    [Theory]
    [InlineData("Z12")]
    [InlineData("Z12 Z12")]
    [InlineData("Z12 Z13")]
    [InlineData("Z12 Z23 Z12")]
    public void Names_that_are_not_the_codes_own_are_refused(string names) =>
        AssertRefused(Three with { ChannelNames = names.Split(' ') }, "each of Z12, Z23 once");

    [Fact]
    public void Values_for_another_number_of_channels_are_refused()
    {
        (Three with { Gain = PerChannel.Of(1, 2), Offset = 5 }).Validate();

        AssertRefused(Three with { Gain = new(1, 2, 3, 4) }, "has 2 channels");
        AssertRefused(new InputSettings { Gain = PerChannel.Of(1, 2) }, "has 4 channels");
        AssertRefused(new() { Code = Code.BaconShor9, Crosstalk = Crosstalk.Of([[1, 0.1], [0, 1]]) }, "has 12 channels");
    }

    [Fact]
    public void Offsets_are_tracked_only_where_the_signals_have_no_mean()
    {
        new InputSettings { Code = Code.BaconShor9, OffsetTracking = 1e-3 }.Validate();

        AssertRefused(Three with { OffsetTracking = 1e-3 }, "cannot be tracked for bit-flip-3");
    }

    private static void AssertRefused(InputSettings input, string reason) =>
        Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(input.Validate).Message, StringComparison.Ordinal);
}

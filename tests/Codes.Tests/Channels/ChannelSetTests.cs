namespace SyndromeMonitor.Codes.Tests;

public sealed class ChannelSetTests
{
    [Theory]
    [InlineData(FaultChannel.None)]
    [InlineData(FaultChannel.X12, Channel.X12)]
    [InlineData(FaultChannel.X34, Channel.X34)]
    [InlineData(FaultChannel.Z13, Channel.Z13)]
    [InlineData(FaultChannel.Z24, Channel.Z24)]
    [InlineData(FaultChannel.XPair, Channel.X12, Channel.X34)]
    [InlineData(FaultChannel.ZPair, Channel.Z13, Channel.Z24)]
    [InlineData(FaultChannel.X12AndZ13, Channel.X12, Channel.Z13)]
    [InlineData(FaultChannel.X12AndZ24, Channel.X12, Channel.Z24)]
    [InlineData(FaultChannel.X34AndZ13, Channel.X34, Channel.Z13)]
    [InlineData(FaultChannel.X34AndZ24, Channel.X34, Channel.Z24)]
    public void A_public_name_and_its_channels_convert_both_ways(FaultChannel name, params Channel[] members)
    {
        var channels = members.Aggregate(default(ChannelSet), (set, channel) => set | ChannelSet.Of((int)channel));

        Assert.Equal(name, Code.BaconShor4.NameOf(channels));
        Assert.Equal(channels, Code.BaconShor4.ChannelsOf(name));
    }

    [Fact]
    public void More_than_two_channels_have_no_public_name() =>
        Assert.Equal(FaultChannel.None, Code.BaconShor4.NameOf(ChannelSet.All));
}

namespace SyndromeMonitor.Cli.Tests.Commands.Calibrate;

internal static class ChannelAssert
{
    /// <summary>Each channel's value is within this fraction of the expected one.</summary>
    public static void Near(PerChannel expected, PerChannel actual, double fraction) => Assert.True(
        Enumerable.Range(0, 4).All(channel => Math.Abs((actual[channel] / expected[channel]) - 1) < fraction),
        $"{actual}, not {expected}");
}

using Serilog.Core;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Tests.Status;

public sealed class SkippedShotsTests
{
    private const int Restart = -1;

    [Fact]
    public void Whole_shots_that_a_publisher_left_out_are_named_and_counted()
    {
        using var bench = new LiveBench(options => options with { Link = options.Link with { Pattern = LinkPattern.Sub } });

        Array.ForEach([0, 1, 5, 7], shot => bench.Play(shot));

        Assert.Equal(4, Assert.Single(bench.Monitor.Stop().Faults, fault => fault.Name == "skipped-shots").Count);
        Assert.Contains(bench.Log, line => line.StartsWith("skipped-shots: Shots 2 to 4", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(10, 20, 30)]
    [InlineData(4, 5, 5, 0, 1)]
    [InlineData(0, 1, Restart, 2, 1000, 1001)]
    public void Other_ways_to_number_shots_are_no_fault(params int[] shots)
    {
        var faults = new FaultLog(Logger.None);
        var skipped = new SkippedShots(faults);

        foreach (int shot in shots)
        {
            if (shot == Restart)
            {
                skipped.See(new LinkEvent(LinkEventKind.SenderChanged, LinkSide.Samples, default));
            }
            else
            {
                skipped.See(new Command { Kind = CommandKind.Decode, Shot = (ulong)shot }, time: 0);
            }
        }

        Assert.Empty(faults.ToStatus());
    }
}

using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Tests.Links.Ring;

/// <summary>The monitor against rigs in other processes, which use clients/c/syndrome_ring.h.</summary>
[Collection(typeof(StartsProcesses))]
public sealed class RingHeaderTests(RingHeaderTests.RigProgram rigProgram) : IClassFixture<RingHeaderTests.RigProgram>
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Frames_of_every_size_arrive_whole_round_the_end_of_the_ring(bool spins)
    {
        using var monitor = new MonitorProbe(MonitorProbe.On("ring") with { Wait = spins ? LinkWait.Spin : LinkWait.Block });

        Assert.Equal([.. Enumerable.Range(0, 10).Select(shot => $"verdict {shot}"), "-6 -7"], Play("sizes", monitor, 0));

        Assert.Equal(Wire.MaxFrameBytes, monitor.Frames.Max(frame => frame.Length));
        for (int shot = 0; shot < 10; shot++)
        {
            Assert.Equal(FaultCause.None, BlockCodec.Read(monitor.Frames[shot], out var block));
            Assert.False(block.Data.ContainsAnyExcept((byte)shot));
        }

        Assert.DoesNotContain(monitor.Events, linkEvent => linkEvent.IsFault);
    }

    [Fact]
    public void A_rig_killed_in_mid_write_leaves_no_half_frame_and_no_verdict_to_the_next()
    {
        using var monitor = new MonitorProbe("ring");
        using (var killed = Start("die", monitor.Link.Settings, 50))
        {
            killed.Finish();
        }

        // The monitor reads the dead rig's shot only once the next has attached.
        using var next = Start("2", monitor.Link.Settings, 0);
        MonitorProbe.Await(() => monitor.Link.Counters.BacklogBytes > 256, () => Thread.Sleep(1));

        Assert.Equal(["verdict 0", "verdict 1"], Finish(next, monitor));
        Assert.Equal(3, monitor.Frames.Count);
        Assert.Equal(1, monitor.Link.Counters.UndeliveredCommands);
    }

    [Fact]
    public void A_second_rig_is_refused_and_reported()
    {
        using var monitor = new MonitorProbe("ring");
        using var first = new RigLink(monitor.Link.Settings);

        Assert.Equal(["another rig is attached to the ring"], Play("1", monitor, 0));

        monitor.Until(LinkEventKind.SecondPeer, LinkSide.Ring);
        Assert.Empty(monitor.Frames);
    }

    [Fact]
    public void A_rig_may_start_first_and_follows_the_monitor_through_a_restart()
    {
        var settings = MonitorProbe.On("ring");
        using var rig = Start("100", settings, 0);
        using (var first = new MonitorProbe(settings))
        {
            first.Until(() => first.Frames.Count == 3);
        }

        using var second = new MonitorProbe(settings);

        Assert.Equal(Enumerable.Range(0, 100).Select(shot => $"verdict {shot}"), Finish(rig, second));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Both_sides_outlive_a_run_of_mutations_and_report_it(int seed)
    {
        using var monitor = new MonitorProbe("ring");

        Assert.Equal(["mutated"], Play("mutate", monitor, seed));

        Assert.True(monitor.Saw(LinkEventKind.RingDamaged, LinkSide.Ring));
    }

    private static string[] Finish(ChildProcess rig, MonitorProbe monitor)
    {
        monitor.Until(() => rig.Output.Contains("done", StringComparison.Ordinal));
        var result = rig.Finish();
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        return result.Output.Split('\n')[..^2];
    }

    private ChildProcess Start(string scenario, LinkSettings link, int first) =>
        new(rigProgram.Program, scenario, link.Ring!, $"{first}");

    private string[] Play(string scenario, MonitorProbe monitor, int first)
    {
        using var rig = Start(scenario, monitor.Link.Settings, first);
        return Finish(rig, monitor);
    }

    public sealed class RigProgram : IDisposable
    {
        private readonly TempFolder folder = new();

        public string Program => field ??= CProgram.Build("tests/Acquisition.Tests/Links/Ring/ring_scenarios.c", folder);

        public void Dispose() => folder.Dispose();
    }
}

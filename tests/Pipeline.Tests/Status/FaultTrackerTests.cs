using Serilog.Core;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Tests.Status;

public sealed class FaultTrackerTests
{
    [Fact]
    public void Each_wrong_key_of_a_block_is_logged_once_with_what_it_held()
    {
        static byte[] Block(object shot, object last) => MessagePack.MessagePackSerializer.Serialize(
            new Dictionary<string, object>
            {
                ["v"] = 1.0,
                ["shot"] = shot,
                ["first"] = 0.0,
                ["dtype"] = "i8",
                ["data"] = "",
                ["last"] = last,
            });

        using var bench = new LiveBench();
        bench.Send(Block(0.5, 1));
        bench.Send(Block(1.5, 1));
        bench.Send(Block(3.0, "yes"));
        var verdict = bench.NextVerdict();
        var status = bench.Monitor.Stop();

        Assert.Equal((3UL, FaultCause.BadValue), (verdict.Shot, verdict.Cause));
        Assert.Equal([("bad-value", 3)], status.Faults.Select(fault => (fault.Name, fault.Count)));
        Assert.Single(bench.Log, line => line.Contains("No shot was open. A block's shot was 0.5. It takes a whole number"));
        Assert.DoesNotContain(bench.Log, line => line.Contains("was 1.5"));
        Assert.Single(bench.Log, line => line.Contains("(bad-data). A block's last was the text"));
    }

    [Fact]
    public void A_repeating_fault_is_logged_once_and_then_counted()
    {
        using var bench = new LiveBench();
        for (int shot = 0; shot < 50; shot++)
        {
            // With one block missing from each shot, these would be the blocks of a rig with two columns.
            bench.Send(shot, 0, 1);
            bench.Send(shot, 3, 4);
            Assert.Equal(TerminateReason.Gap, bench.NextVerdict().Reason);
        }

        bench.Send([.. "hello"u8]);
        QutipShots.AssertIsReference(bench.Play(56));
        var status = bench.Monitor.Stop();

        Assert.Equal(
            [("missing-ticks", 50), ("not-a-message", 1)], status.Faults.Select(fault => (fault.Name, fault.Count)).Order());
        Assert.Single(bench.Log, line => line.Contains(FaultText.Explain(FaultCause.MissingTicks)));
        Assert.Contains(bench.Log, line => line.EndsWith("more, 50 in all.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_spell_of_backlog_is_one_fault_even_if_it_has_passed_unseen()
    {
        var faults = new FaultLog(Logger.None);
        var tracker = new FaultTracker(faults, Logger.None, LiveBench.Options with { BacklogLimit = 0.25 });
        (double Now, double Longest)[] backlogs = [(0.1, 0.1), (0.3, 0.3), (0.9, 0.9), (0, 1), (0, 1), (0, 2), (0, 2)];

        foreach (var (now, longest) in backlogs)
        {
            tracker.See(new HotState { Backlog = RunClock.ToSpan(now), MaxBacklog = RunClock.ToSpan(longest) }, time: 5);
        }

        Assert.Equal([("backlog", 2)], faults.ToStatus().Select(fault => (fault.Name, fault.Count)));
        Assert.Equal((false, true), (faults.IsHealthy(14), faults.IsHealthy(15)));
    }
}

using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Tests.Status;

public sealed class EventTests
{
    [Fact]
    public void A_subscriber_gets_every_verdict_and_counters_that_agree_with_them()
    {
        using var bench = new LiveBench();
        using var events = bench.Subscribe();

        double longest = 0;
        for (int shot = 0; shot < QutipShots.Count; shot++)
        {
            double before = bench.Monitor.Status.Time;
            var verdict = bench.Play(shot);
            var heard = LiveBench.NextEvent<CommandEvent>(events, heard => heard.Command.IsVerdict);

            // The block was taken after the test sent it, and the command was stamped before the test heard of it.
            Assert.Equal(verdict, heard.Command);
            Assert.InRange(heard.Time, before, bench.Monitor.Status.Time);
            Assert.InRange(heard.Latency!.Value, double.Epsilon, heard.Time - before);
            longest = Math.Max(longest, heard.Latency.Value);
        }

        var status = LiveBench.NextEvent<MonitorStatus>(events, status => status.Ticks == 16_000);
        Assert.InRange(status.Latency.Max, 0.99 * longest, status.Time);
        Assert.Equal((4, 4, 0), (status.Decoded, status.Terminated, events.Missed));
        Assert.Equal(bench.Commands.Count, status.Latency.Count);

        // The noise is √(τm/dt) = 3.16, with up to 1 from the signal in quadrature, and a window of 175 ticks knows it to 5%.
        Assert.Equal(["X12", "X34", "Z13", "Z24"], status.Channels.Select(channel => channel.Name));
        Assert.All(status.Channels, channel => Assert.InRange(channel.Noise!.Value, 2.6, 3.9));
    }

    [Fact]
    public void The_status_counts_the_collections_since_the_start()
    {
        int beforeStart = GC.CollectionCount(0);
        using var bench = new LiveBench();
        int afterStart = GC.CollectionCount(0);
        GC.Collect(0);

        int atLeast = GC.CollectionCount(0) - afterStart;
        int counted = bench.Monitor.Status.Runtime.Collections;

        Assert.InRange(counted, atLeast, GC.CollectionCount(0) - beforeStart);
    }

    [Fact]
    public void A_warning_is_an_event_and_a_fault_that_turns_health_off()
    {
        using var bench = new LiveBench();
        using var events = bench.Subscribe();

        bench.Play(0);
        bench.Play(QutipShots.Count);
        var warning = LiveBench.NextEvent<WarningEvent>(events, _ => true);
        var status = LiveBench.NextEvent<MonitorStatus>(events, status => status.Decoded == 2 && status.Faults.Length > 0);

        Assert.Equal((8UL, "identical-shot"), (warning.Shot, warning.Cause));
        Assert.Equal((false, "identical-shot", "passing"), (status.Healthy, status.Faults.Single().Name, status.Evidence!.State));
    }

    [Fact]
    public void Swapped_cables_show_in_the_status_and_the_log_until_they_are_put_right()
    {
        using var bench = new LiveBench();
        int shot = 0;
        for (; shot < 16; shot++)
        {
            for (int block = 0; block < QutipShots.Blocks; block++)
            {
                bench.Send(QutipShots.Frame(shot, block, swapsCables: true));
            }

            bench.NextVerdict();
        }

        LiveBench.Until(() => bench.Monitor.Status.Evidence?.Weighed == 16);
        var evidence = bench.Monitor.Status.Evidence!;
        Assert.False(bench.Monitor.Status.Healthy);
        Assert.Equal(("failing", "swapped-channels", "X34,Z13"), (evidence.State, evidence.Cause, evidence.Channel));

        for (; shot < 36; shot++)
        {
            bench.Play(shot);
        }

        QutipShots.AssertIsReference(bench.Play(shot));
        LiveBench.Until(() => bench.Log.Contains("The signals are those of the code again."));
        Assert.Contains(bench.Log, line => line.StartsWith("swapped-channels on X34,Z13: Shot", StringComparison.Ordinal));
    }

    [Fact]
    public void A_storage_shorter_than_the_response_is_logged_before_any_shot()
    {
        var settings = QutipShots.Settings with { Shot = new() { Storage = 1e-5 } };
        using var bench = new LiveBench(options => options with { Monitor = settings });

        LiveBench.Until(() => bench.Log.Any(line => line.Contains("response time is 24.3 µs, and the storage 10 µs")));
        Assert.False(bench.Monitor.Status.Healthy);
    }

    [Fact]
    public void One_subscriber_leaving_does_not_silence_another_and_the_last_event_says_stopped()
    {
        using var bench = new LiveBench();
        using var stays = bench.Subscribe();
        bench.Subscribe().Dispose();

        double left = bench.Monitor.Status.Time;
        LiveBench.NextEvent<MonitorStatus>(stays, status => status.Time > left + 0.6);
        bench.Monitor.Stop();

        LiveBench.NextEvent<MonitorStatus>(stays, status => status.State == "stopped");
        Assert.Null(stays.Receive(TimeSpan.FromMilliseconds(100)));
    }
}

using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Tests.Live;

public sealed class EventTests
{
    [Fact]
    public void A_subscriber_gets_every_verdict_and_counters_that_agree_with_them()
    {
        using var bench = new LiveBench();
        using var events = Subscribe(bench);

        var sent = Enumerable.Range(0, QutipShots.Count).Select(bench.Play).ToList();
        var heard = sent.Select(_ => Next<CommandEvent>(events, sent => sent.Command.IsVerdict)).ToList();
        var status = Next<MonitorStatus>(events, status => status.Ticks == 16_000);

        Assert.Equal(sent, heard.Select(verdict => verdict.Command));
        Assert.All(heard, verdict => Assert.InRange(verdict.Latency!.Value, 1e-9, 60));
        Assert.Equal((4, 4, 0), (status.Decoded, status.Terminated, events.Missed));
        Assert.Equal(bench.Commands.Count, status.Latency.Count);

        // The noise is √(τm/dt) = 3.16, with up to 1 from the signal in quadrature, and a window of 175 ticks knows it to 5%.
        Assert.Equal(["X12", "X34", "Z13", "Z24"], status.Channels.Select(channel => channel.Name));
        Assert.All(status.Channels, channel => Assert.InRange(channel.Noise!.Value, 2.6, 3.9));
    }

    [Fact]
    public void A_warning_is_an_event_and_a_fault_that_turns_health_off()
    {
        using var bench = new LiveBench();
        using var events = Subscribe(bench);

        bench.Play(0);
        bench.Play(QutipShots.Count);
        var warning = Next<WarningEvent>(events, _ => true);
        var status = Next<MonitorStatus>(events, status => status.Decoded == 2 && status.Faults.Length > 0);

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
        var healthy = bench.Monitor.Status.Healthy;
        var evidence = bench.Monitor.Status.Evidence!;
        Assert.Equal((false, "failing", "swapped-channels", "X34,Z13"), (healthy, evidence.State, evidence.Cause, evidence.Channel));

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
        using var bench = new LiveBench(options => options with { Monitor = options.Monitor with { Shot = new() { Storage = 1e-5 } } });

        LiveBench.Until(() => bench.Log.Any(line => line.Contains("response time is 24.3 µs, and the storage 10 µs", StringComparison.Ordinal)));
        Assert.False(bench.Monitor.Status.Healthy);
    }

    [Fact]
    public void A_terminated_shot_comes_with_its_trace_through_the_threshold()
    {
        using var bench = new LiveBench();
        using var events = Subscribe(bench);

        var trace = PlayUntilTraced(bench, events, shot: 1, trace => trace.Mark is not null && trace.First == 0);

        // The reference has C34 cross 0 at tick 941. Both correlators start at their mean, 1/(1 + τc/ητm) = 0.67.
        Assert.Equal((941ul, "X", 10ul), (trace.Mark!.Tick, trace.Mark.Syndrome, trace.Stride));
        Assert.Equal([("C12", 0), ("C34", 0)], trace.Series.Select(series => (series.Name, series.Threshold!.Value)));
        Assert.InRange(trace.Mark.Values![1], -0.1f, 0);
        Assert.All(trace.Series, series => Assert.Equal(0.67, series.Values.Span[0], 0.05));
        Assert.All(trace.Series[1].Values[..(941 / 10)].ToArray(), value => Assert.True(value > 0));
    }

    [Fact]
    public void Healthy_shots_are_traced_too()
    {
        using var bench = new LiveBench();
        using var events = Subscribe(bench);

        var trace = PlayUntilTraced(
            bench, events, shot: 0, trace => trace.First == 0 && trace.Series[0].Values.Length == (1799 / 10) + 1);

        Assert.Null(trace.Mark);
        Assert.All(trace.Series.SelectMany(series => series.Values.ToArray()), value => Assert.InRange(value, 0, 1.5));
    }

    [Fact]
    public void The_Bayesian_detector_is_traced_as_four_probabilities()
    {
        using var bench = new LiveBench(
            options => options with { Monitor = options.Monitor with { Detector = new() { Kind = DetectorKind.Bayes } } });
        using var events = Subscribe(bench);

        var trace = PlayUntilTraced(bench, events, shot: 1, trace => trace.Mark is not null);

        Assert.Equal(["P(code)", "P(X)", "P(Z)", "P(Y)"], trace.Series.Select(series => series.Name));
        Assert.Equal(1, trace.Mark!.Values!.Sum(), 1e-3);
        Assert.InRange(trace.Mark.Values![0], 0, trace.Series[0].Threshold!.Value);
    }

    [Fact]
    public void One_subscriber_leaving_does_not_silence_another_and_the_last_event_says_stopped()
    {
        using var bench = new LiveBench();
        using var stays = Subscribe(bench);
        Subscribe(bench).Dispose();

        double left = bench.Monitor.Status.Time;
        Next<MonitorStatus>(stays, status => status.Time > left + 0.6);
        bench.Monitor.Stop();

        Assert.NotNull(Next<MonitorStatus>(stays, status => status.State == "stopped"));
    }

    internal static EventSubscriber Subscribe(LiveBench bench)
    {
        var events = new EventSubscriber(bench.Monitor.Link);
        Next<MonitorStatus>(events, _ => true);
        return events;
    }

    private static WaveformEvent PlayUntilTraced(LiveBench bench, EventSubscriber events, int shot, Func<WaveformEvent, bool> wanted)
    {
        WaveformEvent? found = null;
        LiveBench.Until(() =>
        {
            bench.Play(shot);
            while (found is null && events.Receive(TimeSpan.FromMilliseconds(60)) is { } message)
            {
                found = message is WaveformEvent trace && wanted(trace) ? trace : null;
            }

            return found is not null;
        });
        return found!;
    }

    private static T Next<T>(EventSubscriber events, Func<T, bool> wanted)
        where T : MonitorEvent
    {
        T? found = null;
        LiveBench.Until(() => (found = events.Receive(TimeSpan.FromSeconds(1)) as T) is not null && wanted(found));
        return found!;
    }
}

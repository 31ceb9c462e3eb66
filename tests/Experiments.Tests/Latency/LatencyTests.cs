using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Experiments.Latency;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class LatencyTests
{
    private const double Rate = 1e6;
    private static readonly MonitorSettings Monitor = new() { Detector = new() { Integration = 35e-6 } };

    public static TheoryData<DetectorKind> Detectors => [.. Enum.GetValues<DetectorKind>()];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void The_parts_are_the_known_delay_and_half_a_block()
    {
        using var monitor = new PausingMonitor(Monitor, pause: TimeSpan.Zero);
        var trial = monitor.Rig.Play(Bank(Monitor, 8 << 20), 10 * Rate, seconds: 0.05);

        // Delays of 23.9 τm for X and Z and 18.9 for Y are means, and the median of so skewed a time lies a little lower.
        Assert.Equal((0L, true), (trial.Missed, trial.Shots > 20));
        Assert.InRange(trial[LatencyPart.Physics][50], 16e-6, 25e-6);
        Assert.InRange(trial[LatencyPart.Fill][50], 0.3 * 25.6e-6, 0.7 * 25.6e-6);
        Assert.InRange(trial[LatencyPart.Fill][100], 0, 25.6e-6);
    }

    [Fact]
    public void One_pause_of_the_monitor_shows_in_every_command_that_it_held_up()
    {
        using var monitor = new PausingMonitor(Monitor, pause: TimeSpan.FromSeconds(0.4));
        var trial = monitor.Rig.Play(Bank(Monitor, 1 << 20), Rate, seconds: 0.2);

        // Even the last block was due only 0.2 s after the first, which met the pause.
        Assert.True(trial[LatencyPart.Link][50] >= 0.2, "The median must hold the pause.");
        Assert.Equal((0L, false), (trial.Missed, trial.Held));
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void A_quiet_stretch_causes_no_command_before_its_error(DetectorKind kind)
    {
        var settings = new MonitorSettings { Detector = new() { Kind = kind } };
        using var monitor = new PausingMonitor(settings, pause: TimeSpan.Zero);
        var trial = monitor.Rig.PlayQuiet(Bank(settings, 1 << 20, looped: true), 5 * Rate, shots: 3, quietSeconds: 0.1);

        // Ordinary samples would have raised a false alarm in every 500,000 ticks or so.
        Assert.Equal((3L, 0L, 3L), (trial.Shots, trial.Missed, monitor.Commands));

        // Each stretch is rounded up to whole laps of the quiet blocks, and is followed by a shot of a few thousand ticks.
        Assert.InRange(256 * trial[LatencyPart.RigDelay].Count / 3, 500_000, 505_000);
    }

    [Theory]
    [InlineData(37e6)]
    [InlineData(3e6)]
    public void The_search_finds_the_highest_rate_within_9_percent(double capacity)
    {
        var search = RateSearch.Run(10e6, rate => new Trial(64, rate) { Drained = rate <= capacity });
        Assert.InRange(search.HighestRate!.Value / capacity, 0.91, 1);
    }

    [Fact]
    public void The_search_ends_where_no_rate_is_held() =>
        Assert.Null(RateSearch.Run(10e6, rate => new Trial(64, rate)).HighestRate);

    [Fact]
    public void Percentiles_are_right_to_three_digits_and_need_enough_values()
    {
        var times = new Distribution();
        for (long microseconds = 1; microseconds <= 1000; microseconds++)
        {
            times.Add(1000 * microseconds);
        }

        Assert.Equal([500, 990, 1000], new[] { 50.0, 99, 100 }.Select(percent => Math.Round(1e6 * times[percent])));
        Assert.Equal((true, false), (times.Resolves(99.9), times.Resolves(99.99)));
    }

    private static ShotBank Bank(MonitorSettings monitor, long bytes, bool looped = false) =>
        new(new RigSettings { Seed = 1 }, monitor, bytes, looped, Cancellation);

    /// <summary>A monitor on loopback that pauses at its first frame, with a rig that has lastAnswerAt its heartbeat.</summary>
    private sealed class PausingMonitor : IDecoderSink, IDisposable
    {
        private readonly MonitorLink link =
            new(new LinkSettings { Samples = Endpoint.Loopback(0), Commands = Endpoint.Loopback(0), StallTimeout = 60 });
        private readonly Task serving;
        private volatile bool stopped;
        private long commands;

        public PausingMonitor(MonitorSettings settings, TimeSpan pause)
        {
            var decoder = new ShotDecoder(settings, this);
            serving = Task.Factory.StartNew(() => Serve(decoder, pause), TaskCreationOptions.LongRunning);
            Rig = new LatencyRig(link.Settings, columns: 4, Cancellation);
            Assert.True(Rig.WaitForMonitor(60));
        }

        public LatencyRig Rig { get; }

        public long Commands => Interlocked.Read(ref commands);

        public void Send(in Command command)
        {
            Interlocked.Increment(ref commands);
            link.Send(command);
        }

        public void Note(in Notice notice)
        {
        }

        public void Dispose()
        {
            Rig.Dispose();
            stopped = true;
            serving.Wait();
            link.Dispose();
        }

        private void Serve(ShotDecoder decoder, TimeSpan pause)
        {
            while (!stopped)
            {
                if (link.Receive(TimeSpan.FromMilliseconds(5), out var frame, out _) == Arrival.Frame)
                {
                    if (decoder.Counters.Blocks == 0)
                    {
                        Thread.Sleep(pause);
                    }

                    decoder.Accept(frame);
                }
            }
        }
    }
}

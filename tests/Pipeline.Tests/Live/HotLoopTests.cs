using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;

namespace SyndromeMonitor.Pipeline.Tests.Live;

public sealed class HotLoopTests
{
    [Fact]
    public void Silence_terminates_the_open_shot_once_and_the_operator_is_told_the_remedy()
    {
        using var bench = new LiveBench(options => options with { Link = options.Link with { StallTimeout = 0.05 } });

        bench.Send(0, 0, 1);
        Assert.Equal(
            new Command { Kind = CommandKind.Terminate, Tick = 199, Reason = TerminateReason.Stall }, bench.NextVerdict());
        bench.Send(0, 1, QutipShots.Blocks);
        LiveBench.Until(() => bench.Monitor.Status.Frames == QutipShots.Blocks);

        var status = bench.Monitor.Stop();
        Assert.Equal((0, 1, 1), (status.Decoded, status.Terminated, status.Reasons["stall"]));
        Assert.Contains(
            bench.Log, line => line.StartsWith("stall: Shot 0", StringComparison.Ordinal) && line.Contains("link.stall_timeout"));
    }

    [Fact]
    public void Stopping_terminates_the_open_shot_and_the_rig_hears_of_it()
    {
        using var bench = new LiveBench();
        bench.Open(2);

        var status = bench.Monitor.Stop();

        Assert.Equal(new Command { Kind = CommandKind.Terminate, Shot = 2, Tick = 199, Reason = TerminateReason.Shutdown },
            bench.NextVerdict());
        Assert.Equal(("stopped", 1, null), (status.State, status.Reasons["shutdown"], status.OpenShot));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_whole_hot_loop_allocates_nothing_with_every_output_on(bool ring)
    {
        using var bench = new LiveBench(options => options with
        {
            Link = options.Link with { Ring = ring ? Loopback.FreeRing() : null },
            Recording = new("", () => Stream.Null, "") { QueueBytes = 4 << 20 },
            OpenVerdicts = () => Stream.Null,
        });
        using var events = bench.Subscribe();

        long before = PlayAndCount(1);
        long after = PlayAndCount(12);

        Assert.Equal(before, after);

        long PlayAndCount(int rounds)
        {
            for (int round = 0; round < rounds; round++)
            {
                Enumerable.Range(0, QutipShots.Count).Select(bench.Play).ToList().ForEach(QutipShots.AssertIsReference);
                bench.Send(8, 0, 1);
                bench.Send(8, 2, 3);
                Assert.Equal(TerminateReason.Gap, bench.NextVerdict().Reason);
                bench.Open(24);
                bench.Send(QutipShots.Frame(24, 1)[..^9]);
                Assert.Equal(FaultCause.NotAMessage, bench.NextVerdict().Cause);
                bench.Open(16);
                bench.Control.Send(OperatorRequest.Terminate);
                bench.NextVerdict();
            }

            return bench.Control.Status().Runtime.HotAllocatedBytes;
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stream_of_bare_samples_allocates_nothing_whether_or_not_it_is_recorded(bool records)
    {
        using var bench = new LiveBench(options => options with
        {
            Link = options.Link with { Framing = LinkFraming.Raw, Stream = QutipShots.Stream },
            Recording = records ? new("", () => Stream.Null, "") { QueueBytes = 4 << 20 } : null,
        });

        Assert.Equal(PlayAndCount(2 * QutipShots.Count), PlayAndCount(12 * QutipShots.Count));

        long PlayAndCount(int shots)
        {
            for (int shot = 0; shot < shots; shot++)
            {
                bench.Send(QutipShots.Raw(shot));
                QutipShots.AssertIsReference(bench.NextVerdict());
            }

            return bench.Control.Status().Runtime.HotAllocatedBytes;
        }
    }
}

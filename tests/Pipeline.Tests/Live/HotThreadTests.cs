using Serilog.Core;
using SyndromeMonitor.Pipeline.Startup;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;

namespace SyndromeMonitor.Pipeline.Tests.Live;

public sealed class HotThreadTests
{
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
        using var events = EventTests.Subscribe(bench);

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
                bench.Control.Order(OperatorRequest.Terminate);
                bench.NextVerdict();
            }

            return bench.Control.Status().Runtime.HotAllocatedBytes;
        }
    }

    [Fact]
    public void The_warm_up_rehearses_both_verdicts_and_leaves_no_trace_in_the_real_monitor()
    {
        var tuning = new HostTuning { WarmUp = 0.3 };
        var rehearsed = new List<Protocol.Events.MonitorStatus>();
        LiveBench.Until(() =>
        {
            rehearsed.Add(
                WarmUp.Run(LiveBench.Options with { Tuning = tuning }, Logger.None, TestContext.Current.CancellationToken)!);
            tuning = tuning with { WarmUp = 2 * tuning.WarmUp };
            return rehearsed[^1] is { Decoded: > 0 } seen && seen.Reasons["syndrome"] > 0;
        });

        using var bench = new LiveBench(options => options with { Tuning = new() { WarmUp = 0.2 } });
        QutipShots.AssertIsReference(bench.Play(0));
        var status = bench.Monitor.Stop();
        Assert.Equal((QutipShots.Blocks, 1, 0), (status.Frames, status.Decoded, status.Terminated));
    }

    [Fact]
    public void A_core_that_does_not_exist_costs_a_warning_and_nothing_more()
    {
        using var bench =
            new LiveBench(options => options with { Tuning = options.Tuning with { Core = HostTuning.MaxCores - 1 } });

        QutipShots.AssertIsReference(bench.Play(0));

        LiveBench.Until(() => bench.Log.Any(line => line.Contains("host.core = 1023 has no effect")));
    }

    [Fact]
    public void Pinning_holds_the_calling_thread_to_its_core()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        static string Allowed() =>
            File.ReadLines("/proc/thread-self/status").Single(line => line.Contains("Cpus_allowed_list")).Split('\t')[1];
        string core = Allowed().Split(',', '-')[^1];
        string pinned = "";

        var thread = new Thread(() =>
        {
            new HostTuning { Core = int.Parse(core, provider: null) }.ApplyToThisThread(Logger.None);
            pinned = Allowed();
        });
        thread.Start();
        thread.Join();

        Assert.Equal(core, pinned);
    }
}

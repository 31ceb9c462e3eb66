using Serilog.Core;
using SyndromeMonitor.Pipeline.Startup;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Tests.Startup;

public sealed class WarmUpTests
{
    [Fact]
    public void The_warm_up_reaches_both_verdicts_and_leaves_nothing_in_the_real_monitor()
    {
        var tuning = new HostTuning { WarmUp = 0.3 };
        var runs = new List<MonitorStatus>();
        LiveBench.Until(() =>
        {
            runs.Add(
                WarmUp.Run(LiveBench.Options with { Tuning = tuning }, Logger.None, TestContext.Current.CancellationToken)!);
            tuning = tuning with { WarmUp = 2 * tuning.WarmUp };
            return runs[^1] is { Decoded: > 0 } seen && seen.Reasons["syndrome"] > 0;
        });

        using var bench = new LiveBench(options => options with { Tuning = new() { WarmUp = 0.2 } });
        QutipShots.AssertIsReference(bench.Play(0));
        var status = bench.Monitor.Stop();
        Assert.Equal((QutipShots.Blocks, 1, 0), (status.Frames, status.Decoded, status.Terminated));
    }
}

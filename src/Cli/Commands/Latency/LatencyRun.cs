using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Experiments.Latency;

namespace SyndromeMonitor.Cli.Commands.Latency;

/// <summary>Takes the trials of a latency plan through a monitor in another process.</summary>
internal static class LatencyRun
{
    private const int StartSeconds = 120;
    private const int AttachSeconds = 10;

    // The steady and the quiet trial. The steps after them raise the rate until the monitor falls behind.
    private const int StepsAtConfiguredRate = 2;

    /// <param name="run">For the log and the progress bar.</param>
    /// <param name="plan">What to measure.</param>
    /// <param name="toStart">The configuration of a monitor to start, or null to attach to a running one.</param>
    public static LatencyResult Measure(Invocation run, LatencyPlan plan, Config? toStart)
    {
        // Impossible settings are refused here, by name, before a monitor is started with them.
        UserSettings.Apply(() => new ShotBank(plan.Rig, plan.Monitor, bytes: 1, looped: false, run.Cancellation));
        using var bar = run.Progress("Measuring", LatencyTest.Steps(plan));
        int steps = 0;
        LatencyTest test;
        LatencyResult result;
        using (var monitor = toStart is null ? null : new MonitorProcess(toStart, run.Log))
        {
            plan = plan with { Link = monitor?.Config.Link() ?? plan.Link };
            using var rig = new LatencyRig(plan.Link, plan.Monitor.Input.Columns, run.Cancellation);
            AwaitHeartbeat(rig, monitor, plan.Link, run.Cancellation);
            var control = plan.Link.Control is null ? null : new ControlClient(plan.Link, TimeSpan.FromSeconds(30));
            test = new LatencyTest(plan, BeginStep, run.Cancellation);
            result = test.Run(rig, control is null ? null : control.Status);

            void BeginStep(string title)
            {
                monitor?.IsUnderOverload = steps >= StepsAtConfiguredRate;
                bar.Title = title;
                bar.Report(steps++);
            }
        }

        test.AddFloors();
        return result;
    }

    private static void AwaitHeartbeat(LatencyRig rig, MonitorProcess? monitor, LinkSettings link, CancellationToken cancellation)
    {
        for (int waited = 1; !rig.WaitForMonitor(1); waited++)
        {
            cancellation.ThrowIfCancellationRequested();
            monitor?.ThrowIfEnded();
            if (waited == (monitor is null ? AttachSeconds : StartSeconds))
            {
                throw new TimeoutException($"No heartbeat came from {link.CommandsAddress} in {waited} s. "
                    + "Is `run` running with this configuration, and with no other rig connected?");
            }
        }
    }
}

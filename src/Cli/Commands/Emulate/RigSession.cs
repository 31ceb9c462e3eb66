using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Experiments.Latency;

namespace SyndromeMonitor.Cli.Commands.Emulate;

/// <summary>One run of the emulated rig against a monitor: what `emulate` and `demo` share.</summary>
internal sealed class RigSession : IDisposable
{
    private readonly Invocation run;
    private readonly double samplePeriod;
    private readonly Distribution latency = new();
    private readonly DetectorSummary theory;
    private readonly RigRunner runner;
    private ProgressBar? progress;
    private long reported;

    public RigSession(Invocation run, Config config, LinkSettings link, ulong seed)
    {
        this.run = run;
        var monitor = config.Monitor();
        samplePeriod = monitor.Input.SamplePeriod;
        var rig = config.Rig(seed);
        FaultKeys.CheckFits(config, link);
        if (link.Framing != LinkFraming.Blocks)
        {
            throw config.Refuse(LinkKeys.Framing, "the emulator sends blocks, so both sides need link.framing = \"blocks\"");
        }

        theory = UserSettings.Apply(monitor.Predict);
        long responseMargin = (long)(3 * theory.ResponseTime / samplePeriod);
        rig = rig with { TimedTicks = (rig.StorageTicks - responseMargin) ?? long.MaxValue };
        Tally = new ShotTally(rig.TimedTicks);
        var options = config.RigRun() with
        {
            OnResult = AddResult,
            OnLatency = AddLatency,
            OnWarning = warning => run.Log.Warning("{Warning:l}", warning),
        };
        runner = UserSettings.Apply(() => new RigRunner(rig, link, options));
    }

    public ShotTally Tally { get; }

    /// <summary>False if no heartbeat came within so many seconds, or the user gave up.</summary>
    public bool WaitForMonitor(double seconds) => runner.WaitForMonitor(seconds, run.Cancellation);

    /// <summary>Without a number of shots, goes on until it is stopped.</summary>
    public void Run(ulong? shots, CancellationToken stop)
    {
        using var bar = run.Progress("Running shots", shots ?? 0);
        progress = bar;
        runner.Run(shots ?? ulong.MaxValue, stop);
    }

    public void PrintSummary() => new RigSummary(runner, Tally, latency, theory, samplePeriod).Print(run.Console);

    public void Dispose() => runner.Dispose();

    private void AddResult(ShotResult result)
    {
        Tally.Add(result);
        progress?.Report(++reported);
    }

    private void AddLatency(double seconds) => latency.Add(RigClock.Nanoseconds(seconds));
}

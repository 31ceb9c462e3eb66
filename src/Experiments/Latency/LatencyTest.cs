using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>The trials of a latency test, in their order.</summary>
/// <param name="plan">What is to be measured.</param>
/// <param name="begin">Is told the title of each step as it begins.</param>
/// <param name="cancellation">Stops the work with an exception.</param>
internal sealed class LatencyTest(LatencyPlan plan, Action<string> begin, CancellationToken cancellation)
{
    private const long SteadyBankBytes = 48 << 20;
    private const long SmallBankBytes = 8 << 20;
    private const double FloorHeartbeatSeconds = 30;

    // The trials at the configured rate, each with the means to play it again.
    private readonly List<(Trial Trial, Func<LatencyRig, Trial> Play)> played = [];

    public static int Steps(LatencyPlan plan) => 3 + plan.Blocks.Count;

    /// <param name="rig">Has lastAnswerAt the monitor's heartbeat.</param>
    /// <param name="status">Asks the monitor, where it can be asked.</param>
    public LatencyResult Run(LatencyRig rig, Func<MonitorStatus>? status)
    {
        begin("Steady stream");
        var bank = Bank(rig, plan.Rig.BlockTicks, SteadyBankBytes);

        // The rig's own code must be compiled before it can time anything.
        var warmUp = rig.Play(bank, plan.Rate, Math.Min(1, plan.Duration));
        if (warmUp.Missed == warmUp.Shots)
        {
            string failure = plan.Monitor.Code.Corrects ? "undid no shot's error" : "terminated no shot for its error";
            throw new InputException($"The monitor {failure}. Give `latency` the configuration that the monitor runs with.");
        }

        var monitorBefore = MonitorCollector(rig, status);
        GC.Collect();
        var steady = Play(rig, player => player.Play(bank, plan.Rate, plan.Duration));
        var monitorCollector = MonitorCollector(rig, status)?.Since(monitorBefore!);

        begin("Quiet stretches");
        var looped = Bank(rig, plan.Rig.BlockTicks, SmallBankBytes, looped: true);
        var quiet = Play(rig, player => player.PlayQuiet(looped, plan.Rate, LatencyPlan.QuietStretches, plan.Stretch));
        return new LatencyResult
        {
            Plan = plan,
            Steady = steady,
            DistinctShots = bank.Shots.Count,
            Quiet = quiet,
            RateSearches = [.. plan.Blocks.Select(blockTicks => SearchBlockSize(rig, blockTicks))],
            MonitorCollector = monitorCollector,
        };
    }

    /// <summary>Plays the trials at the configured rate again, to a floor. That spins, so the monitor should be gone.</summary>
    public void AddFloors()
    {
        begin("The floor");
        using var floor = new FloorMonitor(plan.Link, plan.Monitor.Input.Columns);
        using var rig = new LatencyRig(floor.Link, plan.Monitor.Input.Columns, cancellation) { MarksEnds = true };
        if (!rig.WaitForMonitor(FloorHeartbeatSeconds))
        {
            cancellation.ThrowIfCancellationRequested();
            throw new TimeoutException("The floor's heartbeat did not arrive. Does a firewall block loopback connections?");
        }

        rig.Play(Bank(rig, plan.Rig.BlockTicks, bytes: 1), plan.Rate, Math.Min(1, plan.Duration) / 10);
        foreach (var (trial, play) in played)
        {
            trial.Floor = play(rig);
        }
    }

    private static GcActivity? MonitorCollector(LatencyRig rig, Func<MonitorStatus>? status) =>
        status is null ? null : GcActivity.Of(rig.RunInBackground(status).Runtime);

    private Trial Play(LatencyRig rig, Func<LatencyRig, Trial> play)
    {
        var trial = play(rig);
        played.Add((trial, play));
        return trial;
    }

    private RateSearch SearchBlockSize(LatencyRig rig, int blockTicks)
    {
        begin($"Blocks of {blockTicks} ticks");
        var bank = Bank(rig, blockTicks, SmallBankBytes);
        var search = RateSearch.Run(plan.Rate, rate => rig.Play(bank, rate, plan.Duration / (rate == plan.Rate ? 10 : 30)));
        played.Add((search.AtConfiguredRate, player => player.Play(bank, plan.Rate, plan.Duration / 10)));
        return search;
    }

    // A short test gets a smaller bank.
    private ShotBank Bank(LatencyRig rig, int blockTicks, long bytes, bool looped = false)
    {
        long size = Math.Max(1, (long)(bytes * Math.Min(1, plan.Duration)));
        var settings = plan.Rig with { BlockTicks = blockTicks };
        return rig.RunInBackground(() => new ShotBank(settings, plan.Monitor, size, looped, cancellation));
    }
}

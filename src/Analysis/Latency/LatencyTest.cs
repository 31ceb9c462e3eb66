using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Analysis.Latency;

/// <summary>The trials of a latency test, in their order.</summary>
/// <param name="plan">What is to be measured.</param>
/// <param name="rig">Has heard the monitor's heartbeat.</param>
/// <param name="status">Asks the monitor, where it can be asked.</param>
/// <param name="cancellation">Throws.</param>
internal sealed class LatencyTest(LatencyPlan plan, LatencyRig rig, Func<MonitorStatus>? status, CancellationToken cancellation)
{
    private const long SteadyBankBytes = 48 << 20, SmallBankBytes = 8 << 20;
    private const int MostDoublings = 10, MostHalvings = 4, Bisections = 3;

    public static int Steps(LatencyPlan plan) => 2 + plan.Blocks.Count;

    /// <param name="begin">Is told the title of each step as it begins.</param>
    public LatencyResult Run(Action<string> begin)
    {
        begin("Steady stream");
        var bank = Bank(plan.Rig.BlockTicks, SteadyBankBytes);

        // The rig's own code must be compiled before it can time anything.
        if (rig.Play(bank, plan.Rate, Math.Min(1, plan.Duration)) is var rehearsal && rehearsal.Missed == rehearsal.Shots)
        {
            throw new InputException(
                "The monitor terminated no shot for its error. Give `latency` the configuration that the monitor runs with.");
        }

        var monitorBefore = MonitorCollector();
        GC.Collect();
        var steady = rig.Play(bank, plan.Rate, plan.Duration);
        var monitorCollector = MonitorCollector()?.Since(monitorBefore!);

        begin("Quiet stretches");
        var quiet = rig.PlayQuiet(
            Bank(plan.Rig.BlockTicks, SmallBankBytes, looped: true), plan.Rate, LatencyPlan.QuietStretches, plan.Stretch);
        var sweeps = new List<BlockSweep>();
        foreach (int blockTicks in plan.Blocks)
        {
            begin($"Blocks of {blockTicks} ticks");
            var sized = Bank(blockTicks, SmallBankBytes);
            sweeps.Add(SearchRates(plan.Rate, rate => rig.Play(sized, rate, plan.Duration / (rate == plan.Rate ? 10 : 30))));
        }

        return new LatencyResult
        {
            Plan = plan,
            Steady = steady,
            DistinctShots = bank.Shots.Count,
            Quiet = quiet,
            Sweeps = sweeps,
            MonitorCollector = monitorCollector,
        };
    }

    /// <summary>Doubles or halves the rate until the answer changes, then narrows the step to 9%.</summary>
    public static BlockSweep SearchRates(double start, Func<double, Trial> play)
    {
        var trials = new List<Trial>();
        double? held = null, failed = null;
        void Try(double rate)
        {
            // One hiccup near a trial's end looks like a backlog, so a rate gets a second chance.
            trials.Add(play(rate) is { Held: true } first ? first : play(rate));
            (held, failed) = (trials[^1].Held ? rate : held, trials[^1].Held ? failed : rate);
        }

        Try(start);
        while ((failed is null && trials.Count <= MostDoublings) || (held is null && trials.Count <= MostHalvings))
        {
            Try(held * 2 ?? failed!.Value / 2);
        }

        for (int step = 0; step < Bisections && held * failed is { } product; step++)
        {
            Try(Math.Sqrt(product));
        }

        return new BlockSweep(trials);
    }

    private CollectorWork? MonitorCollector() => status is null ? null : CollectorWork.Of(rig.Meanwhile(status).Runtime);

    private ShotBank Bank(int blockTicks, long bytes, bool looped = false) => rig.Meanwhile(() => new ShotBank(
        plan.Rig with { BlockTicks = blockTicks }, plan.Monitor, (long)(bytes * Math.Min(1, plan.Duration)), looped, cancellation));
}

using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Experiments.Latency;

/// <summary>The trials of one block size, the first at the configured rate.</summary>
internal sealed record BlockSweep(IReadOnlyList<Trial> Trials)
{
    public Trial AtConfiguredRate => Trials[0];

    /// <summary>In ticks per second. Null if no rate was held.</summary>
    public double? HighestRate => Trials.Where(trial => trial.Held).Max(trial => (double?)trial.Rate);
}

/// <summary>What a process's garbage collector did during a trial.</summary>
internal sealed record CollectorWork(int Collections, double Paused, long AllocatedBytes, long? HotAllocatedBytes)
{
    public static CollectorWork OfThisProcess =>
        new(GC.CollectionCount(0), GC.GetTotalPauseDuration().TotalSeconds, GC.GetTotalAllocatedBytes(precise: true), null);

    public static CollectorWork Of(RuntimeStatus monitor) =>
        new(monitor.Collections, monitor.Paused, monitor.AllocatedBytes, monitor.HotAllocatedBytes);

    public CollectorWork Since(CollectorWork earlier) => new(
        Collections - earlier.Collections, Paused - earlier.Paused, AllocatedBytes - earlier.AllocatedBytes,
        HotAllocatedBytes - earlier.HotAllocatedBytes);
}

/// <summary>Everything that a latency test found. Times are in seconds.</summary>
internal sealed record LatencyResult
{
    public required LatencyPlan Plan { get; init; }

    /// <summary>The configured block size and rate, with a command every few blocks.</summary>
    public required Trial Steady { get; init; }

    /// <summary>How many different shots the steady trial went round. They limit the tail of the physics.</summary>
    public required int DistinctShots { get; init; }

    /// <summary>The same block size and rate, with one command after each quiet stretch.</summary>
    public required Trial Quiet { get; init; }

    public required IReadOnlyList<BlockSweep> Sweeps { get; init; }

    /// <summary>Null where the monitor has no control socket to ask.</summary>
    public required CollectorWork? MonitorCollector { get; init; }

    /// <summary>Sentences on whatever makes the figures less than they seem.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Steady.Missed + Quiet.Missed is > 0 and long missed)
        {
            yield return $"{missed} shots were not terminated for their error. Blocks were lost, or the settings differ.";
        }

        if (Steady.CutShort || !Steady.Drained)
        {
            yield return "The configured rate was not held, so these latencies are those of a growing backlog. Try larger blocks.";
        }

        if (Steady[LatencyPart.RigDelay][90] > Steady.BlockTicks / Steady.Rate)
        {
            yield return "The rig sent over a tenth of its blocks after the next was due: this machine is busy, or short of cores.";
        }
    }
}

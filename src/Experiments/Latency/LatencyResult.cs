namespace SyndromeMonitor.Experiments.Latency;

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

    public required IReadOnlyList<RateSearch> RateSearches { get; init; }

    /// <summary>Null where the monitor has no control socket to ask.</summary>
    public required GcActivity? MonitorCollector { get; init; }

    /// <summary>Reasons to distrust the figures.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Steady.Missed + Quiet.Missed is > 0 and long missed)
        {
            string unanswered = Plan.Monitor.Code.Corrects
                ? "did not have their error undone"
                : "were not terminated for their error";
            yield return $"{missed} shots {unanswered}. Blocks were lost, or the settings differ.";
        }

        if (Steady.CutShort || !Steady.Drained)
        {
            yield return "The configured rate was not held, so these are the latencies of a growing backlog. Try larger blocks.";
        }

        if (Steady[LatencyPart.RigDelay][90] > Steady.BlockTicks / Steady.Rate)
        {
            yield return
                "The rig sent over a tenth of its blocks after the next was due: this machine is busy or short of cores.";
        }
    }
}

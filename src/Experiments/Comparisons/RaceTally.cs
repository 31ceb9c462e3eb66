using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>One contender's counts. They are whole numbers, so the order in which threads add them changes nothing.</summary>
internal sealed class RaceTally
{
    private long falseAlarms, quietTicks, times, sum, squares;

    public Estimate FalseAlarmsPerTick => Estimate.Poisson(falseAlarms, quietTicks);

    public Estimate MeanTicks => Estimate.Mean(times, sum, squares);

    /// <summary>Counts a stretch without errors.</summary>
    public void AddQuiet(long ticks, bool endedInAlarm)
    {
        Interlocked.Add(ref quietTicks, ticks);
        Interlocked.Add(ref falseAlarms, endedInAlarm ? 1 : 0);
    }

    public void AddTime(long ticks)
    {
        Interlocked.Increment(ref times);
        Interlocked.Add(ref sum, ticks);
        Interlocked.Add(ref squares, ticks * ticks);
    }
}

using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>One detector's counts. They are whole numbers, so the order in which threads add them changes nothing.</summary>
internal sealed class AlarmTally
{
    private long falseAlarms;
    private long errorFreeTicks;
    private long timeCount;
    private long timeSum;
    private long timeSquares;

    public Estimate FalseAlarmsPerTick => Estimate.Poisson(falseAlarms, errorFreeTicks);

    public long Times => timeCount;

    public Estimate MeanTicks => Estimate.Mean(timeCount, timeSum, timeSquares);

    /// <summary>Counts a stretch without errors.</summary>
    public void AddErrorFree(long ticks, bool endedInAlarm)
    {
        Interlocked.Add(ref errorFreeTicks, ticks);
        Interlocked.Add(ref falseAlarms, endedInAlarm ? 1 : 0);
    }

    public void AddTime(long ticks)
    {
        Interlocked.Increment(ref timeCount);
        Interlocked.Add(ref timeSum, ticks);
        Interlocked.Add(ref timeSquares, ticks * ticks);
    }
}

namespace SyndromeMonitor.Design;

/// <summary>
/// Looks at even intervals at what a vote of the majority would make of a shot's errors and corrections. The rig's pulses do
/// not matter, since each is also in the frame.
/// </summary>
internal sealed class LogicalHistory
{
    private const long MostLooks = 1 << 20;
    private readonly Code code;
    private readonly long lookTicks;

    // The product of what happened before each look and since the one before. The last holds what came after them all.
    private readonly PauliString[] intervals;

    public LogicalHistory(Code code, long storageTicks, long lookTicks)
    {
        this.code = code;
        this.lookTicks = Math.Max(lookTicks, (storageTicks / MostLooks) + 1);
        intervals = new PauliString[(storageTicks / this.lookTicks) + 1];
    }

    /// <summary>The logical error after all that has happened.</summary>
    public Syndrome Latest => code.LogicalError(intervals.Aggregate((product, next) => product * next));

    public void Begin() => Array.Clear(intervals);

    /// <summary>An error or a correction, in any order.</summary>
    public void Add(PauliError flip, long tick) => intervals[Math.Min(tick / lookTicks, intervals.Length - 1)] *= flip.Operator;

    /// <summary>The changes between the looks within so many ticks.</summary>
    public LogicalChanges Changes(long ticks)
    {
        long looks = Math.Min(ticks / lookTicks, intervals.Length - 1);
        LogicalChanges changes = default;
        PauliString net = default;
        Syndrome first = default;
        Syndrome second = default;
        for (int look = 0; look < looks; look++)
        {
            net *= intervals[look];
            var third = code.LogicalError(net);
            if (look > 0)
            {
                changes += new LogicalChanges(1, lookTicks, PauliCounts.Of(first ^ second), PauliCounts.Of(first ^ third));
            }

            first = second;
            second = third;
        }

        return changes;
    }
}

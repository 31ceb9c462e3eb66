namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>What a sweep counts. The names, in snake case, are columns of its file; see <see cref="SweepFormat"/>.</summary>
internal enum Counter
{
    Shots,

    /// <summary>Decoded without a syndrome, and the logical qubit came back unchanged.</summary>
    Intact,

    /// <summary>Decoded without a syndrome, into a changed logical qubit that no check can tell from a good one.</summary>
    LogicalX,
    LogicalY,
    LogicalZ,

    /// <summary>Decoded without a syndrome, but qubits 2 to 4 were not all 0.</summary>
    Flagged,

    /// <summary>Terminated for bad data, or for another reason that is no sign of an error.</summary>
    Discarded,

    /// <summary>Shots in which the detector fired, and the storage ticks until it first did.</summary>
    Alarms,
    WatchedTicks,

    /// <summary>Shots in which it fired before any error, and the storage ticks before any error or alarm.</summary>
    FalseAlarms,
    CleanTicks,

    /// <summary>Errors early enough in their shot to be timed, and those that raised an alarm, with their delays.</summary>
    TimedErrors,
    Responses,
    ResponseTicks,
    ResponseTicksSquared,

    /// <summary>Correcting codes from here on. Shots without a decode, and those of them with a logical error.</summary>
    Terminated,
    TerminatedWrong,

    /// <summary>Correct commands, and those for a row or column that was right.</summary>
    Corrections,
    FalseCorrections,

    /// <summary>The parts of <see cref="Design.LogicalChanges"/>.</summary>
    Looks,
    LookTicks,
    NextX,
    NextY,
    NextZ,
    LaterX,
    LaterY,
    LaterZ,
}

/// <summary>The events that a sweep may run until it has enough of.</summary>
internal enum SweepEvent
{
    FalseAlarms,
    Alarms,
    Responses,
    LogicalErrors,
}

/// <summary>Whole numbers only, so that a total does not depend on how the work was divided.</summary>
internal sealed class SweepCounts
{
    private static readonly Counter[] Counters = Enum.GetValues<Counter>();
    private readonly long[] values = new long[Counters.Length];

    public long LogicalErrors => this[Counter.LogicalX] + this[Counter.LogicalY] + this[Counter.LogicalZ];

    /// <summary>Shots decoded without a syndrome.</summary>
    public long Kept => this[Counter.Intact] + LogicalErrors + this[Counter.Flagged];

    /// <summary>Shots with a logical error, decoded or not.</summary>
    public long WrongShots => LogicalErrors + this[Counter.TerminatedWrong];

    public long this[Counter counter]
    {
        get => values[(int)counter];
        set => values[(int)counter] = value;
    }

    public SweepCounts Plus(SweepCounts other)
    {
        var sum = new SweepCounts();
        foreach (var counter in Counters)
        {
            sum[counter] = checked(this[counter] + other[counter]);
        }

        return sum;
    }
}

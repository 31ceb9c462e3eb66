namespace SyndromeMonitor.Experiments.Latency;

/// <summary>A stretch of the way from an error to its command.</summary>
internal enum LatencyPart
{
    /// <summary>From the error to the end of the tick that raises the alarm.</summary>
    Physics,

    /// <summary>From there until the tick's block is full, and so due.</summary>
    Fill,

    /// <summary>From there until the rig has the command: both ways of the link, and the monitor's work.</summary>
    Link,

    /// <summary>The sum of those three, command by command.</summary>
    Total,

    /// <summary>How long after it was due the rig began to send a block. It is inside <see cref="Link"/>.</summary>
    RigDelay,
}

/// <summary>What was measured at one block size and rate.</summary>
/// <param name="blockTicks">The ticks in a block.</param>
/// <param name="rate">Ticks per second.</param>
internal sealed class Trial(int blockTicks, double rate)
{
    /// <summary>A queue counts as drained when a command comes back within this many seconds of its block being due.</summary>
    public const double DrainedWithin = 2e-3;

    private readonly Distribution[] parts = [.. Enum.GetValues<LatencyPart>().Select(_ => new Distribution())];

    public int BlockTicks => blockTicks;

    public double Rate => rate;

    /// <summary>The shots that were sent.</summary>
    public long Shots { get; set; }

    /// <summary>Shots whose error was neither undone nor the reason for a terminate.</summary>
    public long Missed => Shots - this[LatencyPart.Link].Count;

    /// <summary>Whether the rig fell so far behind its schedule that the trial was ended.</summary>
    public bool CutShort { get; set; }

    /// <summary>Whether the queues were drained at some time in the last fifth of the schedule.</summary>
    public bool Drained { get; set; }

    public GcActivity RigCollector { get; set; } = new(0, 0, 0, null);

    /// <summary>The same blocks on the same schedule, answered by a monitor that does no work.</summary>
    public Trial? Floor { get; set; }

    /// <summary>Whether the rate was held without backlog or loss.</summary>
    public bool Held => Drained && !CutShort && Missed == 0;

    public Distribution this[LatencyPart part] => parts[(int)part];
}

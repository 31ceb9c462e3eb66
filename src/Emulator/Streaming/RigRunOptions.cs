namespace SyndromeMonitor.Emulator;

/// <summary>How fast blocks are sent.</summary>
internal enum Pace
{
    /// <summary>Each when its last tick would have been measured.</summary>
    RealTime,

    /// <summary>As fast as they are made and taken.</summary>
    FlatOut,
}

/// <summary>How a rig is run, and who is told what happens. The callbacks run on the rig's thread.</summary>
internal sealed record RigRunOptions
{
    public Pace Pace { get; init; }

    /// <summary>Whether each shot waits for the verdict on the one before, as a rig with a single qubit must.</summary>
    public bool AwaitVerdict { get; init; }

    /// <summary>The least time from one shot's start to the next, in seconds.</summary>
    public double ShotPeriod { get; init; }

    /// <summary>The number of the first shot. The count wraps around after 2^64 - 1.</summary>
    public ulong FirstShot { get; init; }

    public Action<ShotResult> OnResult { get; init; } = _ => { };

    /// <summary>Takes the seconds from sending a block to receiving the command that it caused.</summary>
    public Action<double> OnLatency { get; init; } = _ => { };

    /// <summary>Takes a sentence for the operator. Each kind comes once.</summary>
    public Action<string> OnWarning { get; init; } = _ => { };
}

namespace SyndromeMonitor.Protocol;

/// <summary>The order of a block's samples.</summary>
public enum SampleLayout
{
    /// <summary>Tick after tick.</summary>
    Interleaved,

    /// <summary>Channel after channel.</summary>
    Planar,
}

/// <summary>What the rig is measuring.</summary>
public enum ShotPhase
{
    /// <summary>All channels.</summary>
    Storage,

    /// <summary>The Z channels alone.</summary>
    Readout,
}

/// <summary>Consecutive ticks of one shot. <see cref="Data"/> points into the message that it was read from.</summary>
public readonly ref struct Block
{
    /// <summary>The number of the shot.</summary>
    public ulong Shot { get; init; }

    /// <summary>The index in the shot of the first tick. 0 opens a shot.</summary>
    public ulong First { get; init; }

    /// <summary>How each sample is stored.</summary>
    public SampleType Type { get; init; }

    /// <summary>The samples.</summary>
    public ReadOnlySpan<byte> Data { get; init; }

    /// <summary>The order of the samples.</summary>
    public SampleLayout Layout { get; init; }

    /// <summary>The phase that these ticks belong to.</summary>
    public ShotPhase Phase { get; init; }

    /// <summary>Whether this block ends the shot.</summary>
    public bool Last { get; init; }

    /// <summary>Whether the hardware dropped or corrupted samples.</summary>
    public bool Lost { get; init; }

    /// <summary>The rig's own stamp, echoed in any command that this block causes.</summary>
    public ulong? Sent { get; init; }

    /// <summary>The pulses that the rig applies in or after these ticks, in the order of time.</summary>
    public ReadOnlySpan<Pulse> Applied { get; init; }
}

namespace SyndromeMonitor.Emulator;

/// <summary>
/// What a sound but real signal chain does to the records. Channels are in the code's order, times in seconds, and
/// sizes in units of the signal.
/// </summary>
internal sealed record Defects
{
    /// <summary>The time constant with which the signals grow at the start of a shot. 0 is at once.</summary>
    public double RingUp { get; init; }

    /// <summary>The offset that a shot starts with, and that dies away as the signals ring up.</summary>
    public PerChannel Transient { get; init; }

    /// <summary>For each channel, how much of each signal it receives.</summary>
    public IReadOnlyList<PerChannel>? Crosstalk { get; init; }

    /// <summary>Whether the crosstalk comes after the amplifier and the delay, and not before them.</summary>
    public bool LeaksAfterDelay { get; init; }

    /// <summary>The corner frequency of a one-pole amplifier, in Hz.</summary>
    public PerChannel? Bandwidth { get; init; }

    public IReadOnlyList<int>? DelayTicks { get; init; }

    /// <summary>The root mean square of the offsets' drift.</summary>
    public PerChannel Drift { get; init; }

    /// <summary>The drift's typical period.</summary>
    public double DriftTime { get; init; } = 50e-3;

    /// <summary>The measured quadrature in radians. Where given, each channel is sent as I and Q.</summary>
    public PerChannel? IqAngle { get; init; }

    /// <summary>Whether any changes the records. The three that are cleared here act only together with another.</summary>
    public bool Any => this with { DriftTime = 0, LeaksAfterDelay = false, Transient = 0 } != new Defects { DriftTime = 0 };
}

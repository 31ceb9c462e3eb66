namespace SyndromeMonitor.Decoder;

/// <summary>What a <see cref="Notice"/> is about.</summary>
public enum NoticeKind
{
    /// <summary>The detector fired, and the policy lets the shot go on.</summary>
    Alarm,

    /// <summary>The label that an alarm settled on as the samples continued.</summary>
    Settled,

    /// <summary>A fault that hit no open shot.</summary>
    StrayFault,

    /// <summary>Something about the rig or the settings that makes verdicts misleading, and changes none.</summary>
    Warning,
}

/// <summary>An event that causes no command.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Shot">The shot, or the latest one for a stray fault.</param>
/// <param name="Tick">The rig's tick.</param>
/// <param name="Syndrome">The alarm's or the settled label.</param>
/// <param name="Cause">The stray fault, or what is warned of.</param>
public readonly record struct Notice(
    NoticeKind Kind, ulong Shot, ulong Tick, Syndrome Syndrome = default, FaultCause Cause = default)
{
    /// <summary>Bayesian detector: the probability that an alarm's error was this one and not another.</summary>
    public double? Probability { get; init; }

    /// <summary>Bayesian detector: the estimated tick of an alarm's error.</summary>
    public ulong? ErrorTick { get; init; }

    /// <summary>The channel that a warning is about, if it is about one.</summary>
    public FaultChannel Channel { get; init; }

    /// <summary>
    /// In seconds: the τm that the noise suggests for <see cref="FaultCause.WrongTauM"/>, and the response time for
    /// <see cref="FaultCause.ShortStorage"/>.
    /// </summary>
    public double? Time { get; init; }
}

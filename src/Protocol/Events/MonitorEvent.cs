using MessagePack;

namespace SyndromeMonitor.Protocol.Events;

/// <summary>A message on the events socket. All times are in seconds.</summary>
internal abstract record MonitorEvent
{
    [Key("v")]
    public int Version { get; init; } = Wire.Version;

    [Key("event")]
    public abstract string Name { get; }

    /// <summary>Counts the published events from 1, so that a subscriber can tell what it missed.</summary>
    [Key("seq")]
    public ulong Sequence { get; init; }

    /// <summary>How long the monitor had been running.</summary>
    [Key("time")]
    public double Time { get; init; }
}

/// <summary>A command that went to the rig, other than a heartbeat. On the wire its keys stand beside the event's.</summary>
/// <param name="Command">The command.</param>
/// <param name="Latency">From taking the block to having sent the command; null where no block caused it.</param>
internal sealed record CommandEvent(Command Command, double? Latency) : MonitorEvent
{
    public override string Name => Command.IsVerdict ? "verdict" : WireNames.Kinds[Command.Kind];
}

/// <summary>An alarm that let its shot go on, or the label that an alarm settled on as samples continued.</summary>
[MessagePackObject]
internal sealed record AlarmEvent : MonitorEvent
{
    [Key("event")]
    public override string Name => "alarm";

    [Key("shot")]
    public ulong Shot { get; init; }

    [Key("tick")]
    public ulong Tick { get; init; }

    /// <summary>Null where the alarm left no lasting error.</summary>
    [Key("syndrome")]
    public string? Syndrome { get; init; }

    /// <summary>From the Bayesian detector only, as is <see cref="ErrorTick"/>.</summary>
    [Key("probability")]
    public double? Probability { get; init; }

    [Key("error_tick")]
    public ulong? ErrorTick { get; init; }

    [Key("settled")]
    public bool Settled { get; init; }
}

/// <summary>Something about the rig or the settings that makes this shot's verdict misleading.</summary>
[MessagePackObject]
internal sealed record WarningEvent : MonitorEvent
{
    [Key("event")]
    public override string Name => "warning";

    [Key("shot")]
    public ulong Shot { get; init; }

    [Key("cause")]
    public string Cause { get; init; } = "";

    [Key("channel")]
    public string? Channel { get; init; }
}

using MessagePack;

namespace SyndromeMonitor.Protocol.Events;

/// <summary>The monitor's counters and health. Counts run from its start.</summary>
[MessagePackObject]
internal sealed record MonitorStatus : MonitorEvent
{
    [Key("event")]
    public override string Name => "status";

    /// <summary>Unix time of the start. A new value means that the monitor was restarted.</summary>
    [Key("started")]
    public double Started { get; init; }

    /// <summary><c>waiting</c> (no frame in the last second), <c>running</c> or <c>stopped</c>.</summary>
    [Key("state")]
    public string State { get; init; } = "";

    /// <summary>False while any fault is less than ten seconds old, or the evidence is failing.</summary>
    [Key("healthy")]
    public bool Healthy { get; init; }

    /// <summary>The code's name. Null from a monitor of a release that had only the four-qubit code.</summary>
    [Key("code")]
    public string? CodeName { get; init; }

    [Key("detector")]
    public string Detector { get; init; } = "";

    /// <summary>The shot that awaits its verdict, if any.</summary>
    [Key("open_shot")]
    public ulong? OpenShot { get; init; }

    [Key("frames")]
    public long Frames { get; init; }

    [Key("bytes")]
    public long Bytes { get; init; }

    [Key("ticks")]
    public long Ticks { get; init; }

    [Key("decoded")]
    public long Decoded { get; init; }

    /// <summary>Decoded shots that were marked with a syndrome.</summary>
    [Key("marked")]
    public long Marked { get; init; }

    [Key("terminated")]
    public long Terminated { get; init; }

    /// <summary>Terminated shots by reason.</summary>
    [Key("reasons")]
    public Dictionary<string, long> Reasons { get; init; } = [];

    /// <summary>Terminated shots by syndrome.</summary>
    [Key("syndromes")]
    public Dictionary<string, long> Syndromes { get; init; } = [];

    /// <summary>Alarms by the label that they settled on.</summary>
    [Key("settled")]
    public Dictionary<string, long> Settled { get; init; } = [];

    /// <summary>Null for a code that corrects nothing.</summary>
    [Key("corrections")]
    public CorrectionStatus? Corrections { get; init; }

    /// <summary>Each kind of fault that has happened, the latest first.</summary>
    [Key("faults")]
    public FaultStatus[] Faults { get; init; } = [];

    [Key("channels")]
    public ChannelStatus[] Channels { get; init; } = [];

    /// <summary>Null from a monitor of a release without these checks.</summary>
    [Key("evidence")]
    public EvidenceStatus? Evidence { get; init; }

    [Key("latency")]
    public LatencyStatus Latency { get; init; } = new(0, 0, 0, 0, 0, 0);

    [Key("link")]
    public LinkStatus Link { get; init; } = new("", false, false, 0, 0, 0, 0, 0);

    [Key("losses")]
    public LossStatus Losses { get; init; } = new(0, 0, 0, 0, 0, 0);

    [Key("recording")]
    public RecordingStatus? Recording { get; init; }

    [Key("runtime")]
    public RuntimeStatus Runtime { get; init; } = new(0, 0, 0, 0, 0);
}

using MessagePack;

namespace SyndromeMonitor.Protocol.Events;

/// <summary>Values of the detector along part of one shot, thinned.</summary>
[MessagePackObject]
internal sealed record WaveformEvent : MonitorEvent
{
    [Key("event")]
    public override string Name => "trace";

    [Key("shot")]
    public ulong Shot { get; init; }

    /// <summary>The rig's tick of the first value.</summary>
    [Key("first")]
    public ulong First { get; init; }

    /// <summary>The rig's ticks from one value to the next.</summary>
    [Key("stride")]
    public ulong Stride { get; init; }

    [Key("sample_period")]
    public double SamplePeriod { get; init; }

    [Key("series")]
    public WaveformSeries[] Series { get; init; } = [];

    /// <summary>Present on a waveform around an alarm, a correction or a termination.</summary>
    [Key("mark")]
    public WaveformMark? Mark { get; init; }
}

/// <summary>One curve: a correlator, a filtered parity, or the probability of a subspace.</summary>
[MessagePackObject]
internal sealed record WaveformSeries(
    [property: Key("name")] string Name,
    [property: Key("threshold")] double? Threshold,
    [property: Key("values")] ReadOnlyMemory<float> Values);

/// <summary>An alarm, a correction or a termination, with each series' value at its very tick where that is known.</summary>
[MessagePackObject]
internal sealed record WaveformMark(
    [property: Key("tick")] ulong Tick,
    [property: Key("reason")] string Reason,
    [property: Key("syndrome")] string? Syndrome,
    [property: Key("values")] float[]? Values)
{
    /// <summary>The <see cref="Reason"/> of a correction.</summary>
    public const string Correct = "correct";
}

using MessagePack;

namespace SyndromeMonitor.Protocol.Events;

/// <summary>A kind of fault: a short name, how often and when it last happened, and the latest message with the remedy.</summary>
[MessagePackObject]
internal sealed record FaultStatus(
    [property: Key("name")] string Name,
    [property: Key("count")] long Count,
    [property: Key("time")] double Time,
    [property: Key("message")] string Message);

/// <summary>A channel's normalised mean, standard deviation and clipped fraction in the latest health window.</summary>
[MessagePackObject]
internal sealed record ChannelStatus(
    [property: Key("name")] string Name,
    [property: Key("mean")] double? Mean,
    [property: Key("noise")] double? Noise,
    [property: Key("clipped")] double? Clipped);

/// <summary>What a correcting code has done.</summary>
/// <param name="Commands">The <c>correct</c> commands by operator, such as X2. Each that the code can send is there.</param>
/// <param name="Pulses">The pulses that the rig has reported.</param>
/// <param name="Framed">The decodes whose frame was not empty.</param>
/// <param name="LogicalErrors">The logical errors to expect among the decoded shots, if the detector can tell.</param>
[MessagePackObject]
internal sealed record CorrectionStatus(
    [property: Key("commands")] Dictionary<string, long> Commands,
    [property: Key("pulses")] long Pulses,
    [property: Key("framed")] long Framed,
    [property: Key("logical_errors")] double? LogicalErrors)
{
    [IgnoreMember]
    public long Total => Commands.Sum(command => command.Value);
}

/// <summary>What the shots have shown of the code.</summary>
/// <param name="State"><c>passing</c>, <c>failing</c> (every shot is terminated) or <c>off</c>.</param>
/// <param name="Cause">Why it is failing.</param>
/// <param name="Channel">On which channels.</param>
/// <param name="Weighed">The shots, and stretches of long ones, that have counted.</param>
/// <param name="Trips">How often it has begun to fail.</param>
/// <param name="BadReadouts">The shots that were terminated for their own readout.</param>
/// <param name="MeasuredAt">What <paramref name="Weighed"/> was when the pairs were last measured afresh.</param>
/// <param name="Pairs">C12 and C34 of the four-qubit code. Other codes have none.</param>
[MessagePackObject]
internal sealed record EvidenceStatus(
    [property: Key("state")] string State,
    [property: Key("cause")] string? Cause,
    [property: Key("channel")] string? Channel,
    [property: Key("weighed")] long Weighed,
    [property: Key("trips")] long Trips,
    [property: Key("bad_readouts")] long BadReadouts,
    [property: Key("measured_at")] long MeasuredAt,
    [property: Key("pairs")] PairStatus[] Pairs)
{
    /// <summary>The same for each stabilizer of a correcting code. Null for the four-qubit code.</summary>
    [Key("stabilizers")]
    public PairStatus[]? Stabilizers { get; init; }

    [IgnoreMember]
    public PairStatus[] Measured => Stabilizers ?? Pairs;
}

/// <summary>A pair's mean correlation at the start of the shots, with its standard error, and what the settings expect.</summary>
[MessagePackObject]
internal sealed record PairStatus(
    [property: Key("name")] string Name,
    [property: Key("correlation")] double? Correlation,
    [property: Key("error")] double? Error,
    [property: Key("expected")] double Expected);

/// <summary>From taking a block off the link to having sent the command that it caused.</summary>
[MessagePackObject]
internal sealed record LatencyStatus(
    [property: Key("count")] long Count,
    [property: Key("p50")] double P50,
    [property: Key("p90")] double P90,
    [property: Key("p99")] double P99,
    [property: Key("p999")] double P999,
    [property: Key("max")] double Max)
{
    /// <summary>Null from a monitor of a release without it.</summary>
    [Key("histogram")]
    public LatencyHistogram? Histogram { get; init; }
}

/// <summary>The number and the sum of the latencies in each bucket. A bucket includes its bound, and the last has none.</summary>
[MessagePackObject]
internal sealed record LatencyHistogram(
    [property: Key("bounds")] double[] Bounds,
    [property: Key("counts")] long[] Counts,
    [property: Key("sums")] double[] Sums);

/// <summary>The backlog is how long the monitor has worked without catching up; <c>Busy</c> is its time on frames.</summary>
[MessagePackObject]
internal sealed record LinkStatus(
    [property: Key("engine")] string Engine,
    [property: Key("sender")] bool Sender,
    [property: Key("receiver")] bool Receiver,
    [property: Key("dropped_peers")] long DroppedPeers,
    [property: Key("backlog_bytes")] long BacklogBytes,
    [property: Key("backlog")] double Backlog,
    [property: Key("max_backlog")] double MaxBacklog,
    [property: Key("busy")] double Busy);

/// <summary>
/// What did not reach the rig, the recording, the verdict file, the log, or the thread that makes logs and events.
/// </summary>
[MessagePackObject]
internal sealed record LossStatus(
    [property: Key("commands")] long Commands,
    [property: Key("records")] long Records,
    [property: Key("verdict_lines")] long VerdictLines,
    [property: Key("log_lines")] long LogLines,
    [property: Key("reports")] long Reports,
    [property: Key("traces")] long Traces);

[MessagePackObject]
internal sealed record RecordingStatus(
    [property: Key("path")] string Path,
    [property: Key("records")] long Records,
    [property: Key("bytes")] long Bytes);

/// <summary>
/// Allocation on all threads and on the hot one, collections and their pauses, all since the monitor became ready.
/// </summary>
[MessagePackObject]
internal sealed record RuntimeStatus(
    [property: Key("allocated_bytes")] long AllocatedBytes,
    [property: Key("hot_allocated_bytes")] long HotAllocatedBytes,
    [property: Key("collections")] int Collections,
    [property: Key("paused")] double Paused,
    [property: Key("memory_bytes")] long MemoryBytes);

using System.Runtime.CompilerServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Pipeline.Control;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Waveforms;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>All that passes between the hot thread and the others. None of it makes the hot thread wait.</summary>
internal sealed class Handover
{
    /// <summary>Commands, notices and link events, each under its <see cref="ReportKind"/>.</summary>
    public RecordQueue Reports { get; } = new(4 << 20);

    public Latest<HotState> State { get; } = new();

    public ControlQueue Desk { get; } = new();

    public WaveformQueue Traces { get; } = new();

    public Recorder? Recorder { get; set; }

    public VerdictFile? Verdicts { get; set; }
}

internal enum ReportKind
{
    Command,
    Notice,
    Link,
}

/// <summary>A command, when it was sent, and when the frame that caused it was taken.</summary>
internal readonly record struct SentCommand(Command Command, long Timestamp, long? FrameTimestamp);

/// <summary>The hot thread's counters. Times are <see cref="RunClock"/> timestamps and spans.</summary>
internal struct HotState
{
    public DecoderCounters Decoder;
    public EvidenceState Evidence;
    public LinkCounters Link;
    public FourLevels Levels;
    public ulong? OpenShot;
    public long Frames, Bytes, LostReports, AllocatedBytes;
    public long LastFrame, Busy, Backlog, MaxBacklog;

    [InlineArray(4)]
    public struct FourLevels
    {
        private ChannelLevel first;
    }
}

using System.Runtime.CompilerServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>All that passes between the hot thread and the others. None of it makes the hot thread wait.</summary>
internal sealed class Handover
{
    /// <summary>Commands, notices and link events, each under its <see cref="ReportKind"/>.</summary>
    public RecordQueue Reports { get; } = new(4 << 20);

    public Latest<HotState> State { get; } = new();

    public OperatorDesk Desk { get; } = new();

    public TraceQueue Traces { get; } = new();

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

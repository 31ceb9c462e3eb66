using SyndromeMonitor.Pipeline.Control;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Waveforms;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>All that passes between the hot thread and the others. None of it makes the hot thread wait.</summary>
internal sealed class Handover
{
    /// <summary>Commands, notices, refusals and link events, each under its <see cref="ReportKind"/>.</summary>
    public RecordQueue Reports { get; } = new(4 << 20);

    public Latest<HotState> State { get; } = new();

    public ControlQueue Control { get; } = new();

    public WaveformQueue Waveforms { get; } = new();

    public Recorder? Recorder { get; set; }

    public CommandTables? Verdicts { get; set; }
}

internal enum ReportKind
{
    Command,
    Notice,
    Refusal,
    Link,
}

/// <summary>A command, when it was sent, and when the frame that caused it was taken.</summary>
internal readonly record struct SentCommand(Command Command, long Timestamp, long? FrameTimestamp);

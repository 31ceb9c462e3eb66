using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Gathers the counters of all threads into a <see cref="MonitorStatus"/>.</summary>
internal sealed class StatusBuilder(LiveOptions options, Handover handover, RunClock clock, QueuedLog log, FaultLog faults)
{
    private readonly Code code = options.Monitor.Code;
    private readonly LatencyCounts latencies = new();
    private readonly long[] settled = new long[4];
    private readonly EvidenceReport evidence = new(options.Monitor);
    private readonly long allocatedAtStart = GC.GetTotalAllocatedBytes(precise: false);
    private readonly int collectionsAtStart = GC.CollectionCount(0);
    private readonly TimeSpan pausedAtStart = GC.GetTotalPauseDuration();
    private (double Time, long Busy) measured;
    private double busy;

    public void Count(in Notice notice) => settled[(int)notice.Syndrome] += notice.Kind == NoticeKind.Settled ? 1 : 0;

    public void CountLatency(double? seconds)
    {
        if (seconds is { } value)
        {
            latencies.Add(value);
        }
    }

    /// <summary>Works out, once a second, the share of the hot thread's time that went on frames.</summary>
    public void Measure(in HotState state, double time)
    {
        evidence.Measure(state.Evidence, time);
        if (time - measured.Time >= 1)
        {
            busy = Math.Min(1, RunClock.ToSeconds(state.Busy - measured.Busy) / (time - measured.Time));
            measured = (time, state.Busy);
        }
    }

    public MonitorStatus Make(bool stopped)
    {
        var state = handover.State.Read();
        var counters = state.Decoder;
        var link = state.Link;
        double time = clock.Now;
        return new MonitorStatus
        {
            Time = time,
            Started = clock.Started.ToUnixTimeMilliseconds() / 1e3,
            State = stopped ? "stopped" : Activity(state, time),
            Healthy = faults.IsHealthy(time) && state.Evidence.Cause == FaultCause.None,
            CodeName = code.Name,
            Detector = options.Monitor.Detector.Kind.ToString().ToLowerInvariant(),
            OpenShot = state.OpenShot,
            Frames = state.Frames,
            Bytes = state.Bytes,
            Ticks = counters.Ticks,
            Decoded = counters.Decoded,
            Marked = counters.Marked,
            Terminated = counters.Terminated,
            Reasons = Tally(WireNames.Reasons, counters.TerminatedFor),
            Syndromes = Tally(WireNames.Syndromes, counters.TerminatedFor),
            Settled = Tally(WireNames.Syndromes, syndrome => settled[(int)syndrome]),
            Corrections = code.Corrects ? Describe(state.Corrections, counters.Pulses) : null,
            Faults = faults.ToStatus(),
            Channels = [.. code.Channels.Select((name, channel) => Describe(name, state.Levels[channel]))],
            Evidence = evidence.Make(state.Evidence, stopped),
            Latency = latencies.ToStatus(),
            Link = new(
                options.Link.KindName, link.SenderConnected, link.ReceiverConnected, link.DroppedPeers,
                link.BacklogBytes, RunClock.ToSeconds(state.Backlog), RunClock.ToSeconds(state.MaxBacklog), busy),
            Losses = new(
                link.UndeliveredCommands, handover.Recorder?.Lost ?? 0, handover.Verdicts?.Lost ?? 0, log.Lost,
                state.LostReports + link.LostEvents, handover.Waveforms.Lost),
            Recording = handover.Recorder?.Status,
            Runtime = new(
                Math.Max(0, GC.GetTotalAllocatedBytes(precise: false) - allocatedAtStart), state.AllocatedBytes,
                GC.CollectionCount(0) - collectionsAtStart, (GC.GetTotalPauseDuration() - pausedAtStart).TotalSeconds,
                Environment.WorkingSet),
        };
    }

    private static Dictionary<string, long> Tally<T>(WireNames<T> names, Func<T, long> count)
        where T : unmanaged, Enum =>
            Enum.GetValues<T>().Where(value => names[value].Length > 0).ToDictionary(value => names[value], count);

    private static ChannelStatus Describe(string channel, ChannelLevel level) => level == default
        ? new(channel, null, null, null)
        : new(channel, Finite(level.Mean), Finite(level.Noise), Finite(level.Clipped));

    private CorrectionStatus Describe(CorrectionCounts counts, long pulses)
    {
        var commands = code.Errors.Where(CanBeSent).ToDictionary(error => error.ToString(), error => counts[error]);
        return new CorrectionStatus(commands, pulses, counts.Framed, counts.LogicalErrors);
    }

    // Errors that differ by a gauge operator share one correction.
    private bool CanBeSent(PauliError error)
    {
        PauliString Undoing(Syndrome kind) => code.Correction(kind, code.PatternOf(kind, error.Operator));
        return (error.Kind & ~code.Protects) == 0 && Undoing(Syndrome.X) * Undoing(Syndrome.Z) == error.Operator;
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private string Activity(in HotState state, double time) =>
        state.Frames > 0 && time - clock.At(state.LastFrame) < 1 ? "running" : "waiting";
}

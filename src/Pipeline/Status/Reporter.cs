using System.Runtime.InteropServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Turns the hot thread's reports into log lines, events and the status.</summary>
internal sealed class Reporter
{
    private const int ReportsPerBatch = 1000;
    private const double StatusSeconds = 0.25;

    private readonly Lock statusLock = new();
    private readonly Handover handover;
    private readonly RunClock clock;
    private readonly EventPublisher? events;
    private readonly FaultLog faults;
    private readonly FaultTracker tracker;
    private readonly SkippedShots? skipped;
    private readonly StatusBuilder status;
    private double nextStatus;

    public Reporter(LiveOptions options, Handover handover, RunClock clock, QueuedLog log, EventPublisher? events)
    {
        this.handover = handover;
        this.clock = clock;
        this.events = events;
        faults = new FaultLog(log.Log);
        tracker = new FaultTracker(faults, log.Log, options);
        if (WarningText.AtStart(options.Monitor) is { } warning)
        {
            tracker.SeeWarning(warning, clock.Now);
        }

        skipped = options.Link.Pattern == LinkPattern.Sub ? new SkippedShots(faults) : null;
        status = new StatusBuilder(options, handover, clock, log, faults);
    }

    /// <summary>The reports handled so far.</summary>
    public long Handled { get; private set; }

    /// <summary>For any thread but the hot one.</summary>
    public MonitorStatus Status(bool stopped)
    {
        lock (statusLock)
        {
            return status.Make(stopped);
        }
    }

    public void Drain()
    {
        handover.Waveforms.Wanted = events?.HasSubscribers() == true;
        bool more;
        do
        {
            lock (statusLock)
            {
                more = TakeReports();
                CheckState(clock.Now);
            }
        }
        while (more);
    }

    public void Close()
    {
        lock (statusLock)
        {
            faults.LogRepeats(clock.Now, all: true);
        }

        events?.Publish(Status(stopped: true));
    }

    private bool TakeReports()
    {
        int taken = 0;
        for (; taken < ReportsPerBatch && handover.Reports.TryPeek(out int kind, out var report); taken++, Handled++)
        {
            switch ((ReportKind)kind)
            {
                case ReportKind.Command:
                    Take(MemoryMarshal.Read<SentCommand>(report));
                    break;
                case ReportKind.Notice:
                    Take(MemoryMarshal.Read<Notice>(report));
                    break;
                case ReportKind.Refusal:
                    tracker.See(MemoryMarshal.Read<BlockRefusal>(report));
                    break;
                default:
                    Take(MemoryMarshal.Read<LinkEvent>(report));
                    break;
            }

            handover.Reports.Release();
        }

        return taken == ReportsPerBatch;
    }

    private void Take(in SentCommand sent)
    {
        double time = clock.At(sent.Timestamp);
        double? latency = sent.FrameTimestamp is { } taken ? RunClock.ToSeconds(sent.Timestamp - taken) : null;
        status.CountLatency(latency);
        events?.Publish(sent.Command, time, latency);
        tracker.See(sent.Command, time);
        skipped?.See(sent.Command, time);
    }

    private void Take(in LinkEvent linkEvent)
    {
        tracker.See(linkEvent, clock.Now);
        skipped?.See(linkEvent);
    }

    private void Take(in Notice notice)
    {
        if (notice.Kind == NoticeKind.StrayFault)
        {
            tracker.SeeStray(notice.Cause, clock.Now);
        }
        else if (notice.Kind == NoticeKind.Warning)
        {
            tracker.SeeWarning(notice, clock.Now);
            events?.PublishWarning(notice, clock.Now);
        }
        else
        {
            status.Count(notice);
            events?.Publish(notice, clock.Now);
        }
    }

    private void CheckState(double time)
    {
        var state = handover.State.Read();
        tracker.See(state, time);
        tracker.SeeLosses("reports-lost", state.LostReports + state.Link.LostEvents, time, "Logs and events are incomplete",
            "their thread could not keep up. Commands are not affected");
        if (handover.Recorder is { } recorder)
        {
            tracker.SeeLosses("records-lost", recorder.Lost, time, "The recording has a hole, which is marked",
                recorder.Failure ?? "the disk is too slow. Record to a faster one, or raise host.record_buffer_mib");
        }

        if (handover.Verdicts is { } verdicts)
        {
            tracker.SeeLosses("verdict-lines-lost", verdicts.Lost, time, verdicts.Incomplete,
                verdicts.Failure ?? "it is taking lines too slowly");
        }

        faults.LogRepeats(time, all: false);
        status.Measure(state, time);
        events?.PublishWaveforms(handover.Waveforms, time);
        if (handover.Waveforms.Wanted && time >= nextStatus)
        {
            nextStatus = time + StatusSeconds;
            events?.Publish(status.Make(stopped: false));
        }
    }
}

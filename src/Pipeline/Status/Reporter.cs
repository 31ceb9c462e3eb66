using System.Runtime.InteropServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Turns the hot thread's reports into log lines, events and the status.</summary>
internal sealed class Reporter
{
    private const int ReportsPerTurn = 1000;
    private const double StatusSeconds = 0.25;

    private readonly Lock gate = new();
    private readonly Handover handover;
    private readonly RunClock clock;
    private readonly EventPublisher? events;
    private readonly FaultLog faults;
    private readonly FaultTracker watch;
    private readonly SkippedShots? skipped;
    private readonly StatusMaker status;
    private double nextStatus;

    public Reporter(LiveOptions options, Handover handover, RunClock clock, QueuedLog log, EventPublisher? events)
    {
        this.handover = handover;
        this.clock = clock;
        this.events = events;
        faults = new FaultLog(log.Log);
        watch = new FaultTracker(faults, log.Log, options.Link.StallTimeout, options.Monitor);
        if (WarningText.AtStart(options.Monitor) is { } warning)
        {
            watch.Warn(warning, clock.Now);
        }

        skipped = options.Link.Pattern == LinkPattern.Sub ? new SkippedShots(faults) : null;
        status = new StatusMaker(options, handover, clock, log, faults);
    }

    /// <summary>The reports handled so far.</summary>
    public long Handled { get; private set; }

    /// <summary>For any thread but the hot one.</summary>
    public MonitorStatus Status(bool stopped)
    {
        lock (gate)
        {
            return status.Make(stopped);
        }
    }

    public void Drain()
    {
        handover.Traces.Wanted = events?.HasSubscribers() == true;
        bool more;
        do
        {
            lock (gate)
            {
                more = TakeReports();
                Review(clock.Now);
            }
        }
        while (more);
    }

    public void Close()
    {
        lock (gate)
        {
            faults.LogRepeats(clock.Now, all: true);
        }

        events?.Publish(Status(stopped: true));
    }

    private bool TakeReports()
    {
        int taken = 0;
        for (; taken < ReportsPerTurn && handover.Reports.TryPeek(out int kind, out var report); taken++, Handled++)
        {
            switch ((ReportKind)kind)
            {
                case ReportKind.Command:
                    Take(MemoryMarshal.Read<SentCommand>(report));
                    break;
                case ReportKind.Notice:
                    Take(MemoryMarshal.Read<Notice>(report));
                    break;
                default:
                    Take(MemoryMarshal.Read<LinkEvent>(report));
                    break;
            }

            handover.Reports.Release();
        }

        return taken == ReportsPerTurn;
    }

    private void Take(in SentCommand sent)
    {
        double time = clock.At(sent.Timestamp);
        double? latency = sent.FrameTimestamp is { } taken ? RunClock.ToSeconds(sent.Timestamp - taken) : null;
        status.CountLatency(latency);
        events?.Publish(sent.Command, time, latency);
        watch.See(sent.Command, time);
        skipped?.See(sent.Command, time);
    }

    private void Take(in LinkEvent happened)
    {
        watch.See(happened, clock.Now);
        skipped?.See(happened);
    }

    private void Take(in Notice notice)
    {
        if (notice.Kind == NoticeKind.StrayFault)
        {
            watch.See(notice.Cause, clock.Now);
        }
        else if (notice.Kind == NoticeKind.Warning)
        {
            watch.Warn(notice, clock.Now);
            events?.PublishWarning(notice, clock.Now);
        }
        else
        {
            status.Count(notice);
            events?.Publish(notice, clock.Now);
        }
    }

    private void Review(double time)
    {
        var state = handover.State.Read();
        watch.See(state, time);
        watch.SeeLosses("reports-lost", state.LostReports + state.Link.LostEvents, time, "Logs and events are incomplete",
            "their thread could not keep up. Commands are not affected");
        if (handover.Recorder is { } recorder)
        {
            watch.SeeLosses("records-lost", recorder.Lost, time, "The recording has a hole, which is marked",
                recorder.Failure ?? "the disk is too slow. Record to a faster one, or raise host.record_buffer_mib");
        }

        if (handover.Verdicts is { } verdicts)
        {
            watch.SeeLosses("verdict-lines-lost", verdicts.Lost, time, "The verdict file is incomplete",
                verdicts.Failure ?? "it is taking lines too slowly");
        }

        faults.LogRepeats(time, all: false);
        status.Measure(state, time);
        events?.PublishTraces(handover.Traces, time);
        if (handover.Traces.Wanted && time >= nextStatus)
        {
            nextStatus = time + StatusSeconds;
            events?.Publish(status.Make(stopped: false));
        }
    }
}

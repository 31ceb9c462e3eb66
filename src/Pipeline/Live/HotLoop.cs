using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Pipeline.Waveforms;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>Frames in, commands out, on one thread that never allocates, locks, logs or touches a disk.</summary>
internal sealed class HotLoop : IDecoderSink
{
    private const double ChoreSeconds = 0.01;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(ChoreSeconds);
    private static readonly long LongestListening = RunClock.ToSpan(5 * ChoreSeconds);

    private readonly MonitorLink link;
    private readonly Handover handover;
    private readonly ShotDecoder decoder;
    private readonly WaveformSampler sampler;
    private readonly long stallSpan;
    private HotState state;
    private long? frameTimestamp;
    private long busySince, listeningSince, silence, nextChores, allocatedAtStart;
    private volatile bool stopping;

    public HotLoop(MonitorSettings settings, MonitorLink link, Handover handover)
    {
        this.link = link;
        this.handover = handover;
        decoder = new ShotDecoder(settings, this);
        sampler = new WaveformSampler(decoder, handover.Traces, settings);
        stallSpan = RunClock.ToSpan(link.Settings.StallTimeout);
    }

    /// <summary>Runs until <see cref="Stop"/>. However it ends, the open shot gets its verdict.</summary>
    public void Run()
    {
        allocatedAtStart = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            while (!stopping)
            {
                Step();
            }
        }
        finally
        {
            Act(new ShotAction(TerminateReason.Shutdown));
            DoChores(RunClock.Timestamp);
        }
    }

    /// <summary>For any thread.</summary>
    public void Stop() => stopping = true;

    void IDecoderSink.Send(in Command command)
    {
        link.Send(command);
        long now = RunClock.Timestamp;
        Report(ReportKind.Command, new SentCommand(command, now, frameTimestamp));
        handover.Recorder?.Add(command, now);
        if (command.IsVerdict)
        {
            handover.Verdicts?.Post(command);
            sampler.Mark(command.Tick, command.Reason, command.Syndrome, now);
        }
    }

    void IDecoderSink.Note(in Notice notice)
    {
        Report(ReportKind.Notice, notice);
        if (notice.Kind == NoticeKind.Alarm)
        {
            sampler.Mark(notice.Tick, TerminateReason.Syndrome, notice.Syndrome, RunClock.Timestamp);
        }
    }

    private void Step()
    {
        var arrival = link.Receive(LongestWait, out var frame, out var happened);
        long now = RunClock.Timestamp;
        busySince = link.CaughtUp ? 0 : busySince;
        if (arrival == Arrival.Frame)
        {
            now = Take(frame, now);
            silence = 0;
        }
        else
        {
            if (arrival == Arrival.Event)
            {
                Heed(happened);
            }

            ListenedUntil(now);
        }

        listeningSince = now;
        if (handover.Desk.TryTake(out var request))
        {
            Serve(request, now);
        }

        if (now >= nextChores)
        {
            DoChores(now);
        }
    }

    // A wait that took far too long was a pause of this process, and says nothing of the rig.
    private void ListenedUntil(long now)
    {
        silence += Math.Min(now - listeningSince, LongestListening);
        if (silence > stallSpan && decoder.AwaitsVerdict && link.Counters.BacklogBytes == 0)
        {
            Act(new ShotAction(TerminateReason.Stall));
        }
    }

    private long Take(ReadOnlyMemory<byte> frame, long taken)
    {
        // The frame takes its place in the recording before its commands, but is copied only after they have gone.
        var recorder = handover.Recorder;
        Span<byte> copy = default;
        bool recorded = recorder?.TryReserve(RecordKind.Frame, frame.Length, taken, out copy) == true;
        frameTimestamp = taken;
        try
        {
            decoder.Accept(frame);
        }
        finally
        {
            if (recorded)
            {
                frame.Span.CopyTo(copy);
            }

            recorder?.Publish();
        }

        frameTimestamp = null;
        long done = RunClock.Timestamp;
        sampler.AfterFrame(done);
        busySince = busySince == 0 ? taken : busySince;
        state.Frames++;
        state.Bytes += frame.Length;
        state.Busy += done - taken;
        state.MaxBacklog = Math.Max(state.MaxBacklog, taken - busySince);
        return state.LastFrame = done;
    }

    private void Heed(in LinkEvent happened)
    {
        Report(ReportKind.Link, happened);
        if (happened.Kind == LinkEventKind.SenderChanged)
        {
            Act(new ShotAction(TerminateReason.Truncated));
        }
        else if (happened.Cause != FaultCause.None)
        {
            Act(new ShotAction(TerminateReason.BadData, happened.Cause));
        }
    }

    private void Serve(OperatorRequest request, long now)
    {
        bool done = request == OperatorRequest.Status
            || Act(request == OperatorRequest.Decode ? ShotAction.Readout : new ShotAction(TerminateReason.Operator));
        DoChores(now);
        handover.Desk.Answer(done, decoder.Shot);
    }

    private bool Act(ShotAction action)
    {
        handover.Recorder?.Add(RecordKind.Action, action.Word, RunClock.Timestamp);
        bool applied = action.ApplyTo(decoder);
        handover.Recorder?.Publish();
        return applied;
    }

    private void DoChores(long now)
    {
        nextChores = now + RunClock.ToSpan(ChoreSeconds);
        sampler.Tend(now);
        state.Decoder = decoder.Counters;
        state.Evidence = decoder.Evidence;
        state.Link = link.Counters;
        state.OpenShot = decoder.AwaitsVerdict ? decoder.Shot : null;
        state.Backlog = busySince == 0 ? 0 : now - busySince;
        state.AllocatedBytes = GC.GetAllocatedBytesForCurrentThread() - allocatedAtStart;
        for (int channel = 0; channel < 4; channel++)
        {
            state.Levels[channel] = decoder.Levels(channel);
        }

        handover.State.Write(state);
    }

    private void Report<T>(ReportKind kind, in T report)
        where T : unmanaged => state.LostReports += handover.Reports.TryPost((int)kind, report) ? 0 : 1;
}

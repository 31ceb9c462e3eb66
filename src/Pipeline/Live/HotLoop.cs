using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Pipeline.Waveforms;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>
/// Blocks in, commands out, on one thread that never allocates, locks, logs or touches a disk.
/// A block passes through the methods in the order in which they stand: it is received, it is decoded, and the decoder calls back
/// with each command. Whatever is for other threads goes to the <see cref="Handover"/> after the command has left.
/// </summary>
internal sealed class HotLoop : IDecoderSink
{
    private const double PublishEverySeconds = 0.01;
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromSeconds(PublishEverySeconds);

    // A longer wait was a pause of this process, and says nothing of the rig.
    private static readonly long LongestCountedWait = RunClock.ToSpan(5 * PublishEverySeconds);

    private readonly MonitorLink link;
    private readonly ShotDecoder decoder;
    private readonly Handover handover;
    private readonly WaveformSampler sampler;
    private readonly long stallSpan;
    private readonly int channels;
    private HotState state;
    private long allocatedAtStart;
    private volatile bool stopping;

    // When the block that is being decoded was received.
    private long? receivedAt;

    // Since when every receive has found a block waiting, or 0.
    private long backlogSince;

    // How long the loop has waited since the last block.
    private long silence;
    private long waitingSince;
    private long publishDue;

    public HotLoop(MonitorSettings settings, MonitorLink link, Handover handover)
    {
        this.link = link;
        this.handover = handover;
        decoder = new ShotDecoder(settings, this);
        sampler = new WaveformSampler(decoder, handover.Waveforms, settings);
        stallSpan = RunClock.ToSpan(link.Settings.StallTimeout);
        channels = settings.Code.ChannelCount;
    }

    /// <summary>For any thread.</summary>
    public void Stop() => stopping = true;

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
            Apply(new ShotAction(TerminateReason.Shutdown));
            PublishState(RunClock.Timestamp);
        }
    }

    // 1. Receive.
    private void Step()
    {
        var arrival = link.Receive(ReceiveTimeout, out var frame, out var linkEvent);
        long now = RunClock.Timestamp;
        backlogSince = link.CaughtUp ? 0 : backlogSince;
        if (arrival == Arrival.Frame)
        {
            DecodeFrame(frame, now);
            now = CountBlock(frame.Length, now);
        }
        else if (arrival == Arrival.StreamBlock)
        {
            var block = link.StreamBlock;
            DecodeStreamBlock(block, now);
            now = CountBlock(block.Data.Length, now);
        }
        else
        {
            if (arrival == Arrival.Event)
            {
                HandleLinkEvent(linkEvent);
            }

            CheckForStall(now);
        }

        waitingSince = now;
        if (handover.Control.TryTake(out var request))
        {
            HandleRequest(request, now);
        }

        if (now >= publishDue)
        {
            PublishState(now);
        }
    }

    // 2. Decode. The frame takes its place in the recording before its commands, but is copied only after they have gone.
    private void DecodeFrame(ReadOnlyMemory<byte> frame, long now)
    {
        var recorder = handover.Recorder;
        var room = recorder is null ? default : recorder.ReserveFrame(frame.Length, now);
        receivedAt = now;
        try
        {
            decoder.Accept(frame);
        }
        finally
        {
            recorder?.PublishFrame(frame.Span, room);
        }
    }

    // The same for a block that came as bare samples. It needs a frame only to be recorded.
    private void DecodeStreamBlock(in Block block, long now)
    {
        var recorder = handover.Recorder;
        var frame = recorder is null ? default : recorder.Encode(block);
        var room = recorder is null ? default : recorder.ReserveFrame(frame.Length, now);
        receivedAt = now;
        try
        {
            decoder.Accept(block);
        }
        finally
        {
            recorder?.PublishFrame(frame, room);
        }
    }

    // 3. Send. The decoder calls this from within Accept, before it reads the rest of the block.
    void IDecoderSink.Send(in Command command)
    {
        link.Send(command);
        long now = RunClock.Timestamp;
        ReportRefusal(command.Cause);
        Report(ReportKind.Command, new SentCommand(command, now, receivedAt));
        handover.Recorder?.Add(command, now);
        handover.Verdicts?.Post(command);
        state.Corrections.Count(command);
        if (command.IsVerdict)
        {
            sampler.Mark(command.Tick, command.Reason, command.Syndrome, now);
        }
        else if (command.Kind == CommandKind.Correct)
        {
            sampler.MarkCorrection(command.Tick, now);
        }
    }

    void IDecoderSink.Note(in Notice notice)
    {
        ReportRefusal(notice.Cause);
        Report(ReportKind.Notice, notice);
        if (notice.Kind == NoticeKind.Alarm)
        {
            sampler.Mark(notice.Tick, TerminateReason.Syndrome, notice.Syndrome, RunClock.Timestamp);
        }
    }

    // 4. Count. Returns the time at which the block was finished.
    private long CountBlock(int bytes, long received)
    {
        long done = RunClock.Timestamp;
        sampler.AfterFrame(done);
        receivedAt = null;
        silence = 0;
        backlogSince = backlogSince == 0 ? received : backlogSince;
        state.Frames++;
        state.Bytes += bytes;
        state.Busy += done - received;
        state.MaxBacklog = Math.Max(state.MaxBacklog, received - backlogSince);
        state.LastFrame = done;
        return done;
    }

    // The rest happens between blocks.
    private void HandleLinkEvent(in LinkEvent linkEvent)
    {
        Report(ReportKind.Link, linkEvent);
        if (linkEvent.Kind == LinkEventKind.SenderChanged)
        {
            Apply(new ShotAction(TerminateReason.Truncated));
        }
        else if (linkEvent.Cause != FaultCause.None)
        {
            Apply(new ShotAction(TerminateReason.BadData, linkEvent.Cause));
        }
    }

    private void CheckForStall(long now)
    {
        silence += Math.Min(now - waitingSince, LongestCountedWait);
        if (silence > stallSpan && decoder.AwaitsVerdict && link.Counters.BacklogBytes == 0)
        {
            Apply(new ShotAction(TerminateReason.Stall));
        }
    }

    private void HandleRequest(OperatorRequest request, long now)
    {
        bool done = request switch
        {
            OperatorRequest.Status => true,
            OperatorRequest.Decode => Apply(ShotAction.Readout),
            _ => Apply(new ShotAction(TerminateReason.Operator)),
        };
        PublishState(now);
        handover.Control.Answer(done, decoder.Shot);
    }

    private bool Apply(ShotAction action)
    {
        handover.Recorder?.Add(RecordKind.Action, action.Word, RunClock.Timestamp);
        bool applied = action.ApplyTo(decoder);
        handover.Recorder?.Publish();
        return applied;
    }

    private void PublishState(long now)
    {
        publishDue = now + RunClock.ToSpan(PublishEverySeconds);
        sampler.Update(now);
        state.Decoder = decoder.Counters;
        state.Evidence = decoder.Evidence;
        state.Link = link.Counters;
        state.OpenShot = decoder.AwaitsVerdict ? decoder.Shot : null;
        state.Backlog = backlogSince == 0 ? 0 : now - backlogSince;
        state.AllocatedBytes = GC.GetAllocatedBytesForCurrentThread() - allocatedAtStart;
        for (int channel = 0; channel < channels; channel++)
        {
            state.Levels[channel] = decoder.Level(channel);
        }

        handover.State.Write(state);
    }

    // It goes ahead of the command or notice that it explains.
    private void ReportRefusal(FaultCause cause)
    {
        if (cause.IsOfOneKey())
        {
            Report(ReportKind.Refusal, decoder.Refusal);
        }
    }

    private void Report<T>(ReportKind kind, in T report)
        where T : unmanaged => state.LostReports += handover.Reports.TryPost((int)kind, report) ? 0 : 1;
}

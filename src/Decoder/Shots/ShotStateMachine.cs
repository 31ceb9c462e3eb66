using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// Takes a shot whose ticks arrive in order through the states of <see cref="ShotState"/>, to its one verdict.
/// <see cref="AlarmPolicy"/> chooses what follows an alarm, and <see cref="DecodeCheck"/> the verdict of a complete shot.
/// </summary>
/// <remarks>What happens once a shot is kept from being inlined, or every block would pay for clearing its locals.</remarks>
internal sealed class ShotStateMachine
{
    public DecoderCounters Counters;
    private readonly IShotSink sink;
    private readonly ShotPlan plan;
    private readonly DecodeCheck decodeCheck;
    private ShotState state;
    private TrackedErrors errors;

    // The first tick after Readout, and after Settling. Each is set on entering its state.
    private ulong readoutEnd, settlingEnd;

    public ShotStateMachine(MonitorSettings settings, IShotSink sink)
    {
        this.sink = sink;
        plan = ShotPlan.Of(settings);
        var evidence = new EvidencePlan(settings.Checks, plan.ReadoutTicks, plan.Policy.AllowsEndlessShots);
        Processor = new SignalProcessor(settings.Input, settings.Measurement, settings.Detector, settings.Health, evidence);
        decodeCheck = new DecodeCheck(plan, Processor, settings.Checks.Readout);
    }

    public SignalProcessor Processor { get; }

    /// <summary>Whether a shot that is terminated in storage goes on in <see cref="ShotState.WaveformOnly"/>.</summary>
    public bool WaveformPastVerdict { get; set; }

    /// <summary>The stamp to echo in the next commands.</summary>
    public ulong? Sent { get; set; }

    public ulong Number { get; private set; }

    public ulong NextTick { get; private set; }

    public ulong LatestTick => Math.Max(NextTick, 1) - 1;

    public bool AwaitsVerdict => state is ShotState.Readout or ShotState.Storage or ShotState.ReadoutRequested;

    /// <summary>Whether the shot is open and has had only empty blocks.</summary>
    public bool IsEmpty => AwaitsVerdict && NextTick == 0;

    /// <summary>Whether the shot was terminated for samples that say nothing of the rig's signals.</summary>
    public bool HasBadSamples { get; private set; }

    /// <summary>Whether the storage phase lasted for as long as the rig chose, with no request to end it.</summary>
    public bool RigEndedStorage { get; private set; }

    private bool IsStoring => state is ShotState.Storage or ShotState.ReadoutRequested;

    private bool FiltersStorage => state is not (ShotState.Closed or ShotState.Readout);

    private ShotState AfterTermination => WaveformPastVerdict ? ShotState.WaveformOnly : ShotState.Closed;

    public void Begin(ulong number)
    {
        state = ShotState.Storage;
        errors = default;
        Number = number;
        NextTick = 0;
        HasBadSamples = false;
        RigEndedStorage = false;
        Counters.Shots++;
        sink.BeginShot();
        Processor.BeginShot();
        if (sink.DisablesAlarms)
        {
            Processor.Disarm();
        }
    }

    /// <summary>
    /// Takes the ticks from <see cref="NextTick"/> on, of which those from <paramref name="readoutFrom"/> are readout.
    /// </summary>
    public void Take(in RawSamples raw, int readoutFrom, in Block block)
    {
        int stored = Math.Min(readoutFrom, raw.Ticks);
        if (stored > 0)
        {
            TakeStorage(raw, stored);
            NextTick += (ulong)stored;
        }

        if (stored < raw.Ticks || block.Phase == ShotPhase.Readout)
        {
            TakeReadout(raw, stored);
            NextTick += (ulong)(raw.Ticks - stored);
        }

        if (block.Last)
        {
            End();
        }
    }

    /// <summary>Closes the shot, and terminates it unless it has its verdict. True if it was terminated.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool Abort(TerminateReason reason, FaultCause cause, ulong? tick = null)
    {
        bool open = AwaitsVerdict;
        Close();
        if (open)
        {
            SendVerdict(Make(CommandKind.Terminate, tick ?? LatestTick) with { Reason = reason, Cause = cause });
        }

        return open;
    }

    /// <summary>Sends the readout command, once a shot. False if the shot is past its storage phase.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool RequestReadout(ulong tick)
    {
        if (state == ShotState.Storage)
        {
            state = ShotState.ReadoutRequested;
            sink.Send(Make(CommandKind.Readout, tick));
        }

        return IsStoring;
    }

    /// <summary>For a policy: makes the alarm the shot's verdict.</summary>
    public void TerminateFor(in Finding alarm)
    {
        SendVerdict(Make(CommandKind.Terminate, alarm.Tick) with
        {
            Reason = TerminateReason.Syndrome,
            Syndrome = alarm.Alarm.Error,
            Probability = Verdicts.Round(alarm.Alarm.Probability),
            ErrorTick = alarm.ErrorTick,
        });
        state = ShotState.Settling;
        settlingEnd = alarm.Tick + 1 + Processor.SettlingTicks;
        Processor.Disarm();
    }

    /// <summary>For a policy: reports the alarm, marks the shot, and goes on in the subspace that the error led to.</summary>
    public void Track(in Finding alarm)
    {
        errors = errors.With(alarm.Alarm.Error, alarm.ErrorTick);
        sink.Note(new Notice(NoticeKind.Alarm, Number, alarm.Tick, alarm.Alarm.Error)
        {
            Probability = Verdicts.Round(alarm.Alarm.Probability),
            ErrorTick = alarm.ErrorTick,
        });
        Processor.Follow(errors.Subspace);
    }

    private void TakeStorage(in RawSamples raw, int ticks)
    {
        if (state == ShotState.Readout)
        {
            Abort(TerminateReason.BadData, FaultCause.PhaseOrder, NextTick);
        }

        int position = 0;
        while (FiltersStorage && position < ticks)
        {
            ulong ticksLeft = StateEnd() - (NextTick + (ulong)position);
            int end = position + (int)Math.Min(ticksLeft, (ulong)(ticks - position));
            while (state != ShotState.Closed && Processor.TryFind(raw, ref position, end))
            {
                OnFinding();
                if (state == ShotState.Settling)
                {
                    // The chunk that is loaded is finished in any case.
                    end = (int)Math.Clamp(settlingEnd - NextTick, (ulong)position, (ulong)ticks);
                }
            }

            ulong reached = NextTick + (ulong)position;
            if (state == ShotState.Settling && reached >= settlingEnd)
            {
                EndSettling(reached);
            }
            else if (reached == plan.StorageTicks)
            {
                RequestReadout(reached - 1);
            }
        }
    }

    /// <summary>The tick at which a state of the storage phase ends by itself, if ever.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong StateEnd() => state switch
    {
        ShotState.Storage => plan.StorageTicks ?? ulong.MaxValue,
        ShotState.Settling => settlingEnd,
        _ => ulong.MaxValue,
    };

    private void TakeReadout(in RawSamples raw, int start)
    {
        if (FiltersStorage)
        {
            EndStorage();
        }

        if (state != ShotState.Readout)
        {
            return;
        }

        int position = start;
        int count = (int)Math.Min(readoutEnd - NextTick, (ulong)(raw.Ticks - start));
        if (Processor.TryFind(raw, ref position, start + count))
        {
            OnFault(Processor.Finding.Fault, Processor.Finding.Tick);
        }
        else if (NextTick + (ulong)count == readoutEnd)
        {
            EndReadout();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OnFinding()
    {
        var finding = Processor.Finding;
        if (finding.Fault.Found)
        {
            OnFault(finding.Fault, finding.Tick);
        }
        else if (finding.EndsStretch)
        {
            EndStretch(finding.Tick);
        }
        else
        {
            Counters.Alarms++;
            plan.Policy.OnAlarm(this, finding);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OnFault(SignalFault fault, ulong tick)
    {
        if (AwaitsVerdict)
        {
            SendVerdict(Make(CommandKind.Terminate, tick) with
            {
                Reason = TerminateReason.BadData,
                Cause = fault.Cause,
                Channel = Code.BaconShor4.NameOf(fault.Channels),
            });
        }

        bool canFilter = fault.Cause is not (FaultCause.NotFinite or FaultCause.OutOfRange or FaultCause.ByteSwapped);
        state = canFilter && state != ShotState.Readout ? AfterTermination : ShotState.Closed;
        Processor.Disarm();
    }

    // A long shot gives its evidence a stretch at a time, and the sink ends it if that shows no code.
    private void EndStretch(ulong tick)
    {
        var evidence = Processor.TakeEvidence(lastTick: null);
        if (!AwaitsVerdict || evidence is null)
        {
            return;
        }

        sink.SetFingerprint(Processor.ShotFingerprint);
        sink.AddEvidence(evidence.Value);
        if (sink.EndStretch(Make(CommandKind.Terminate, tick)) is { } verdict)
        {
            Counters.Count(verdict);
            state = AfterTermination;
            Processor.Disarm();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndSettling(ulong nextTick)
    {
        sink.Note(new Notice(NoticeKind.Settled, Number, nextTick - 1, Processor.Likeliest));
        state = AfterTermination;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndStorage()
    {
        if (!IsStoring)
        {
            Close();
        }
        else if (PhaseEndsHealthy(LatestTick))
        {
            RigEndedStorage = state == ShotState.Storage;
            state = ShotState.Readout;
            readoutEnd = NextTick + plan.ReadoutTicks;
            Processor.BeginReadout();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndReadout()
    {
        if (PhaseEndsHealthy(readoutEnd - 1))
        {
            SendVerdict(decodeCheck.AfterReadout(Make(CommandKind.Decode, readoutEnd - 1), errors));
            state = ShotState.Closed;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void End()
    {
        bool storageMayEnd = state == ShotState.ReadoutRequested || (state == ShotState.Storage && plan.StorageTicks is null);
        if (storageMayEnd && NextTick > 0 && PhaseEndsHealthy(LatestTick))
        {
            RigEndedStorage = state == ShotState.Storage;
            SendVerdict(decodeCheck.WithoutReadout(Make(CommandKind.Decode, LatestTick), errors));
            state = ShotState.Closed;
        }

        Abort(TerminateReason.Truncated, FaultCause.EndedEarly);
    }

    /// <summary>Checks the last ticks of a phase, and terminates and closes the shot if they have a fault.</summary>
    private bool PhaseEndsHealthy(ulong tick)
    {
        var fault = Processor.CheckRest();
        if (fault.Found)
        {
            OnFault(fault, tick);
            state = ShotState.Closed;
        }

        return !fault.Found;
    }

    private void Close()
    {
        // Half the settling time is one Tc, after which the label is seldom wrong.
        if (state == ShotState.Settling && NextTick + (Processor.SettlingTicks / 2) >= settlingEnd)
        {
            EndSettling(NextTick);
        }

        state = ShotState.Closed;
    }

    private Command Make(CommandKind kind, ulong tick) => new() { Kind = kind, Shot = Number, Tick = tick, Sent = Sent };

    private void SendVerdict(in Command verdict)
    {
        sink.SetFingerprint(Processor.ShotFingerprint);
        Counters.Count(sink.SendVerdict(verdict));

        // The evidence is scored afterwards, so that the verdict does not wait for it.
        if (verdict.RestsOnSignals() && Processor.TakeEvidence(verdict.Tick) is { } evidence)
        {
            sink.AddEvidence(evidence);
        }

        HasBadSamples = verdict.Reason is TerminateReason.BadData or TerminateReason.Gap && !verdict.RestsOnSignals();
    }
}

using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// Takes a shot whose ticks arrive in order through the states of <see cref="ShotState"/>, to its one verdict.
/// <see cref="AlarmPolicy"/> chooses what follows an alarm, and <see cref="IDecodeCheck"/> the verdict of a complete shot.
/// </summary>
/// <remarks>What happens once a shot is kept from being inlined, or every block would pay for clearing its locals.</remarks>
internal sealed class ShotStateMachine
{
    private readonly ShotPlan plan;
    private readonly IDecodeCheck decodeCheck;
    private ShotState state;
    private TrackedErrors errors;

    // The first tick after Readout, and after Settling. Each is set on entering its state.
    private ulong readoutEnd, settlingEnd;

    public ShotStateMachine(MonitorSettings settings, IShotSink sink)
    {
        plan = ShotPlan.Of(settings);
        var evidence = new EvidencePlan(settings.Checks, plan.ReadoutTicks, plan.Policy.AllowsEndlessShots);
        Processor = new SignalProcessor(
            settings.Input, settings.Measurement, settings.Detector, settings.Health, evidence, settings.CorrectorSetup.Initial);
        Output = new ShotOutput(sink, Processor);
        decodeCheck = Processor.Stage is CorrectingStage correcting
            ? new FrameCheck(settings, Processor, correcting)
            : new SubspaceCheck(plan, Detecting, settings.Checks.Readout);
    }

    public SignalProcessor Processor { get; }

    public ShotOutput Output { get; }

    /// <summary>Whether a shot that is terminated in storage goes on in <see cref="ShotState.WaveformOnly"/>.</summary>
    public bool WaveformPastVerdict { get; set; }

    public ulong NextTick { get; private set; }

    public ulong LatestTick => Math.Max(NextTick, 1) - 1;

    public bool AwaitsVerdict => state is ShotState.Readout or ShotState.Storage or ShotState.ReadoutRequested;

    /// <summary>Whether the shot is open and has had only empty blocks.</summary>
    public bool IsEmpty => AwaitsVerdict && NextTick == 0;

    /// <summary>Whether the storage phase lasted for as long as the rig chose, with no request to end it.</summary>
    public bool RigEndedStorage { get; private set; }

    // Only the four-qubit code's policies settle and track.
    private DetectingStage Detecting => (DetectingStage)Processor.Stage;

    private bool IsStoring => state is ShotState.Storage or ShotState.ReadoutRequested;

    private bool FiltersStorage => state is not (ShotState.Closed or ShotState.Readout);

    private ShotState AfterTermination => WaveformPastVerdict ? ShotState.WaveformOnly : ShotState.Closed;

    public void Begin(ulong number)
    {
        state = ShotState.Storage;
        errors = default;
        NextTick = 0;
        RigEndedStorage = false;
        Output.Begin(number);
        Processor.BeginShot();
        if (Output.DisablesAlarms)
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
            Output.SendVerdict(Output.Make(CommandKind.Terminate, tick ?? LatestTick) with { Reason = reason, Cause = cause });
        }

        return open;
    }

    /// <summary>
    /// Sends the readout command, once a shot, or the verdict of a code without that phase. False once the storage is over.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool RequestReadout(ulong tick)
    {
        bool wasStoring = IsStoring;
        if (state == ShotState.Storage && plan.ReadoutTicks == 0)
        {
            EndWithoutReadout(tick);
        }
        else if (state == ShotState.Storage)
        {
            state = ShotState.ReadoutRequested;
            Output.SendReadout(tick);
        }

        return wasStoring;
    }

    /// <summary>For a policy that has terminated the shot for an alarm at this tick: goes on until its label is sure.</summary>
    public void Settle(ulong tick)
    {
        state = ShotState.Settling;
        settlingEnd = tick + 1 + Detecting.SettlingTicks;
        Processor.Disarm();
    }

    /// <summary>For a policy: marks the shot, and goes on in the subspace that the error led to.</summary>
    public void Follow(in Finding alarm)
    {
        errors = errors.With(alarm.Alarm.Error, alarm.ErrorTick);
        Detecting.Detector.Follow(errors.Subspace);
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
        while (state == ShotState.Readout && Processor.TryFind(raw, ref position, start + count))
        {
            OnFinding();
        }

        if (state == ShotState.Readout && NextTick + (ulong)count == readoutEnd)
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
            Output.Counters.Alarms++;
            plan.Policy.OnAlarm(this, finding);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OnFault(SignalFault fault, ulong tick)
    {
        if (AwaitsVerdict)
        {
            var terminate = Output.Make(CommandKind.Terminate, tick);
            Output.SendVerdict(terminate.AsTerminate(TerminateReason.BadData, fault.Cause, plan.Code.NameOf(fault.Channels)));
        }

        bool canFilter = fault.Cause is not (FaultCause.NotFinite or FaultCause.OutOfRange or FaultCause.ByteSwapped);
        state = canFilter && state != ShotState.Readout ? AfterTermination : ShotState.Closed;
        Processor.Disarm();
    }

    // A long shot gives its evidence a stretch at a time, and the sink ends it if that shows no code.
    private void EndStretch(ulong tick)
    {
        if (Processor.TakeEvidence(lastTick: null) is { } evidence && AwaitsVerdict && Output.EndStretch(evidence, tick))
        {
            state = AfterTermination;
            Processor.Disarm();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndSettling(ulong nextTick)
    {
        Output.Note(new Notice(NoticeKind.Settled, Output.Shot, nextTick - 1, Detecting.Detector.Likeliest));
        state = AfterTermination;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndStorage()
    {
        if (!IsStoring)
        {
            Close();
        }
        else if (plan.ReadoutTicks == 0)
        {
            RigEndedStorage = true;
            EndWithoutReadout(LatestTick);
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
            Output.SendVerdict(decodeCheck.AfterReadout(Output.Make(CommandKind.Decode, readoutEnd - 1), errors));
            state = ShotState.Closed;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void End()
    {
        if (state == ShotState.ReadoutRequested || (state == ShotState.Storage && plan.StorageTicks is null))
        {
            RigEndedStorage = state == ShotState.Storage;
            EndWithoutReadout(LatestTick);
        }

        Abort(TerminateReason.Truncated, FaultCause.EndedEarly);
    }

    private void EndWithoutReadout(ulong tick)
    {
        if (Processor.Ticks > 0 && PhaseEndsHealthy(tick))
        {
            Output.SendVerdict(decodeCheck.WithoutReadout(Output.Make(CommandKind.Decode, tick), errors));
            state = ShotState.Closed;
        }
        else
        {
            RigEndedStorage = false;
            Abort(TerminateReason.Truncated, FaultCause.EndedEarly);
        }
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
        if (state == ShotState.Settling && NextTick + (Detecting.SettlingTicks / 2) >= settlingEnd)
        {
            EndSettling(NextTick);
        }

        state = ShotState.Closed;
    }
}

using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>The state machine of one shot whose ticks arrive in order: storage, readout, verdict.</summary>
/// <remarks>What happens once a shot is kept from being inlined, or every block would pay for clearing its locals.</remarks>
internal sealed class ShotStateMachine
{
    public DecoderCounters Counters;
    private readonly IShotSink sink;
    private readonly SyndromePolicy policy;
    private readonly ulong? storageTicks;
    private readonly ulong readoutTicks;
    private readonly double? maxLateError;
    private readonly bool checksReadout;
    private State state;
    private bool readoutRequested, settling;
    private ulong readoutEnd, settledAt;
    private ulong? firstErrorTick;
    private Syndrome subspace, mark;

    public ShotStateMachine(MonitorSettings settings, IShotSink sink)
    {
        Require.Positive(settings.Shot.Storage, "The storage time");
        Require.Positive(settings.Shot.Readout, "The readout time");
        maxLateError = settings.Shot.MaxLateError;
        Require.That(
            maxLateError is null || (maxLateError is > 0 and <= 1 && settings.Detector.Kind == DetectorKind.Bayes),
            "A limit on late errors must be a probability above 0, and needs the Bayesian detector.");
        var plan = new EvidencePlan(settings.Checks, settings.ReadoutTicks, settings.Shot.OnSyndrome == SyndromePolicy.Track);
        Watch = new SignalProcessor(settings.Input, settings.Measurement, settings.Detector, settings.Health, plan);
        checksReadout = plan.Checks.Readout;
        this.sink = sink;
        policy = settings.Shot.OnSyndrome;
        storageTicks = settings.StorageTicks;
        readoutTicks = settings.ReadoutTicks;
    }

    private enum State
    {
        NoShotYet,
        Storage,
        Readout,

        /// <summary>Terminated, but still filtered: for the settled label, or for a trace.</summary>
        Aftermath,
        Over,
    }

    public SignalProcessor Watch { get; }

    public bool FollowsWholeStorage { get; set; }

    /// <summary>The stamp to echo in any command that is sent now.</summary>
    public ulong? Sent { get; set; }

    public ulong Number { get; private set; }

    public ulong NextTick { get; private set; }

    public ulong LatestTick => Math.Max(NextTick, 1) - 1;

    public bool Began => state != State.NoShotYet;

    public bool AwaitsVerdict => state is State.Storage or State.Readout;

    /// <summary>Whether the shot is open and has had only empty blocks.</summary>
    public bool IsEmpty => AwaitsVerdict && NextTick == 0;

    /// <summary>Whether the shot was terminated for samples that say nothing of the rig's signals.</summary>
    public bool HasBadSamples { get; private set; }

    /// <summary>Whether the storage phase lasted for as long as the rig chose, with no alarm and no request to end it.</summary>
    public bool RigEndedStorage { get; private set; }

    public void Begin(ulong number)
    {
        state = State.Storage;
        Number = number;
        NextTick = 0;
        subspace = default;
        mark = default;
        readoutRequested = false;
        settling = false;
        firstErrorTick = null;
        HasBadSamples = false;
        RigEndedStorage = false;
        Counters.Shots++;
        sink.BeginShot();
        Watch.BeginShot();
        if (sink.RunsShotsOn)
        {
            Watch.Disarm();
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
            Store(raw, stored);
            NextTick += (ulong)stored;
        }

        if (stored < raw.Ticks || block.Phase == ShotPhase.Readout)
        {
            ReadOut(raw, stored);
            NextTick += (ulong)(raw.Ticks - stored);
        }

        if (block.Last)
        {
            End();
        }
    }

    /// <summary>Stops following the shot, and terminates it unless it has its verdict. True if it did.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool Fail(TerminateReason reason, FaultCause cause, ulong? tick = null)
    {
        bool open = AwaitsVerdict;
        StopFollowing();
        if (open)
        {
            Decide(Make(CommandKind.Terminate, tick ?? LatestTick) with { Reason = reason, Cause = cause });
        }

        return open;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool RequestReadout(ulong tick)
    {
        if (state == State.Storage && !readoutRequested)
        {
            readoutRequested = true;
            sink.Send(Make(CommandKind.Readout, tick));
        }

        return state == State.Storage;
    }

    private void Store(in RawSamples raw, int ticks)
    {
        if (state == State.Readout)
        {
            Fail(TerminateReason.BadData, FaultCause.PhaseOrder, NextTick);
        }

        int position = 0;
        while (state is State.Storage or State.Aftermath && position < ticks)
        {
            ulong now = NextTick + (ulong)position;
            ulong pause =
                settling ? settledAt : state == State.Storage && !readoutRequested ? storageTicks ?? ulong.MaxValue : ulong.MaxValue;
            int end = position + (int)Math.Min(pause - now, (ulong)(ticks - position));
            while (state != State.Over && Watch.TryFind(raw, ref position, end))
            {
                React();
                if (settling)
                {
                    // The chunk that is loaded is finished in any case.
                    end = (int)Math.Clamp(settledAt - NextTick, (ulong)position, (ulong)ticks);
                }
            }

            now = NextTick + (ulong)position;
            if (settling && now >= settledAt)
            {
                Settle(now);
            }
            else if (now == storageTicks)
            {
                RequestReadout(now - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void React()
    {
        var finding = Watch.Finding;
        if (finding.Fault.Found)
        {
            Spoil(finding.Fault, finding.Tick);
            return;
        }

        if (finding.EndsStretch)
        {
            EndStretch(finding.Tick);
            return;
        }

        var error = finding.Alarm.Error;
        Counters.Alarms++;
        if (policy == SyndromePolicy.Terminate)
        {
            var terminate = Make(CommandKind.Terminate, finding.Tick) with { Reason = TerminateReason.Syndrome, Syndrome = error };
            Decide(terminate with { Probability = Rounded(finding.Alarm.Probability), ErrorTick = finding.ErrorTick });
            state = State.Aftermath;
            settling = true;
            settledAt = finding.Tick + 1 + Watch.SettlingTicks;
            Watch.Disarm();
            return;
        }

        // Two errors that cancel may be a logical one, so a shot that is back in the code space stays marked.
        subspace ^= error;
        firstErrorTick ??= finding.ErrorTick;
        mark = subspace == Syndrome.None ? error : subspace;
        if (policy == SyndromePolicy.Decode)
        {
            RequestReadout(finding.Tick);
        }

        var alarm = new Notice(NoticeKind.Alarm, Number, finding.Tick, error);
        sink.Note(alarm with { Probability = Rounded(finding.Alarm.Probability), ErrorTick = finding.ErrorTick });
        Watch.Follow(subspace);
    }

    private void EndStretch(ulong tick)
    {
        var evidence = Watch.TakeEvidence(lastTick: null);
        if (!AwaitsVerdict || evidence is null)
        {
            return;
        }

        sink.Identify(Watch.ShotFingerprint);
        sink.Weigh(evidence.Value);
        if (sink.EndStretch(Make(CommandKind.Terminate, tick)) is { } verdict)
        {
            Counters.Count(verdict);
            state = FollowsWholeStorage ? State.Aftermath : State.Over;
            Watch.Disarm();
        }
    }

    private void Spoil(SignalFault fault, ulong tick)
    {
        if (AwaitsVerdict)
        {
            var (cause, channel) = fault.OnTheWire();
            Decide(Make(CommandKind.Terminate, tick) with { Reason = TerminateReason.BadData, Cause = cause, Channel = channel });
        }

        bool canGoOn = fault.Kind is not (FaultCause.NotFinite or FaultCause.OutOfRange or FaultCause.ByteSwapped);
        state = FollowsWholeStorage && canGoOn && state != State.Readout ? State.Aftermath : State.Over;
        settling = false;
        Watch.Disarm();
    }

    private void ReadOut(in RawSamples raw, int start)
    {
        if (state == State.Aftermath)
        {
            StopFollowing();
        }
        else if (state == State.Storage && EndsHealthy(LatestTick))
        {
            state = State.Readout;
            readoutEnd = NextTick + readoutTicks;
            RigEndedStorage = !readoutRequested;
            Watch.BeginReadout();
        }

        if (state != State.Readout)
        {
            return;
        }

        int position = start;
        int count = (int)Math.Min(readoutEnd - NextTick, (ulong)(raw.Ticks - start));
        if (Watch.TryFind(raw, ref position, start + count))
        {
            Spoil(Watch.Finding.Fault, Watch.Finding.Tick);
        }
        else if (NextTick + (ulong)count == readoutEnd && EndsHealthy(readoutEnd - 1))
        {
            Decide(JudgeReadout());
            state = State.Over;
        }
    }

    private Command JudgeReadout()
    {
        var (z13, z24) = Watch.Readout.Positive;
        bool odd = z13 != z24;
        bool expectedOdd = (subspace & Syndrome.X) != 0;

        // A shot read out for its syndrome is marked anyway, and its parity completes the mark: a Y error often shows first as Z.
        bool readForSyndrome = policy == SyndromePolicy.Decode && mark != Syndrome.None;
        if (odd != expectedOdd && !readForSyndrome)
        {
            return Make(CommandKind.Terminate, readoutEnd - 1) with { Reason = TerminateReason.Parity };
        }

        if (checksReadout && Watch.Readout.Level is not ReadoutLevel.Steady and var level)
        {
            var terminate = Make(CommandKind.Terminate, readoutEnd - 1);
            return level == ReadoutLevel.Flipped
                ? terminate with { Reason = TerminateReason.Parity }
                : terminate with { Reason = TerminateReason.BadData, Cause = FaultCause.BadReadout, Channel = FaultChannel.ZPair };
        }

        // An X error counts as one on qubit 1, which leaves Z24 as it was.
        var decode = Make(CommandKind.Decode, readoutEnd - 1) with { Gauge = z24 ? Gauge.PlusPlus : Gauge.MinusMinus };
        var byParity = odd ? Syndrome.X : Syndrome.None;
        return WeighLateError(decode with { Syndrome = mark | byParity }, (subspace & Syndrome.Z) | byParity);
    }

    private Command WeighLateError(in Command decode, Syndrome believed)
    {
        if (Watch.DoubtAbout(believed) is not { } doubt)
        {
            return decode;
        }

        double? late = Rounded(doubt.LateError);
        var terminate =
            Make(CommandKind.Terminate, decode.Tick) with { Reason = TerminateReason.Syndrome, Cause = FaultCause.LateError };
        return late > maxLateError
            ? terminate with { Syndrome = doubt.Error, Probability = Rounded(doubt.Probability), LateError = late }
            : decode with { ErrorTick = firstErrorTick, LateError = late };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void End()
    {
        bool stored = state == State.Storage && NextTick > 0 && (storageTicks is null || readoutRequested);
        if (stored && EndsHealthy(LatestTick))
        {
            RigEndedStorage = !readoutRequested;
            Decide(WeighLateError(Make(CommandKind.Decode, LatestTick) with { Syndrome = mark }, subspace));
            state = State.Over;
        }

        Fail(TerminateReason.Truncated, FaultCause.EndedEarly);
    }

    private bool EndsHealthy(ulong tick)
    {
        var fault = Watch.JudgeRest();
        if (fault.Found)
        {
            Spoil(fault, tick);
            state = State.Over;
        }

        return !fault.Found;
    }

    private void StopFollowing()
    {
        // Half the settling time is one Tc, after which the label is seldom wrong.
        if (settling && NextTick + (Watch.SettlingTicks / 2) >= settledAt)
        {
            Settle(NextTick);
        }

        state = Began ? State.Over : state;
        settling = false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Settle(ulong now)
    {
        sink.Note(new Notice(NoticeKind.Settled, Number, now - 1, Watch.Likeliest));
        state = FollowsWholeStorage ? State.Aftermath : State.Over;
        settling = false;
    }

    // Four significant digits: the rest is the rounding of single precision.
    private static double? Rounded(double? probability) =>
        probability is > 0 and var value ? Math.Round(value, Math.Clamp(3 - (int)Math.Floor(Math.Log10(value)), 0, 15)) : probability;

    private Command Make(CommandKind kind, ulong tick) => new() { Kind = kind, Shot = Number, Tick = tick, Sent = Sent };

    private void Decide(in Command verdict)
    {
        sink.Identify(Watch.ShotFingerprint);
        Counters.Count(sink.Conclude(verdict));

        // Scored only now, so that the verdict does not wait for it.
        if (verdict.RestsOnSignals() && Watch.TakeEvidence(verdict.Tick) is { } evidence)
        {
            sink.Weigh(evidence);
        }

        HasBadSamples = verdict.Reason is TerminateReason.BadData or TerminateReason.Gap && !verdict.RestsOnSignals();
    }
}

using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// The rig without its clock and sockets: it cuts shots into blocks, carries out commands, and reports each shot once, with its
/// truth. A shot that ends before its verdict arrives is kept, so the next may begin at once.
/// </summary>
internal sealed class VirtualRig
{
    private readonly RigSettings settings;
    private readonly ShotSignal signal;
    private readonly Digitizer digitizer;
    private readonly FaultPlan plan;
    private readonly SignalFaults signalFaults;
    private readonly PendingShots pending;
    private readonly PlannedPulses pulses;
    private CorrectionLedger? ledger;
    private ShotPhase phase;
    private long phaseEnd;

    // The shot's fault. It counts as applied once its tick has come, unless it is harmless there.
    private ShotFault planned;
    private ShotFault applied;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public VirtualRig(RigSettings settings, Action<ShotResult> report)
    {
        this.settings = settings;
        pending = new PendingShots(settings, report);
        pulses = new PlannedPulses(settings.PulseDelayTicks);
        signal = new ShotSignal(settings);
        signal.Engine.OnError = NoteError;
        digitizer = new Digitizer(settings);
        plan = new FaultPlan(settings);
        signalFaults = new SignalFaults(settings, signal.Columns);
    }

    public Code Code => settings.Code;

    /// <summary>Is told of each error on the qubits, and of the first tick that shows it.</summary>
    public Action<PauliError, long>? OnError { get; init; }

    /// <summary>The number of the latest shot.</summary>
    public ulong Shot { get; private set; }

    /// <summary>The ticks made of the latest shot.</summary>
    public long Tick => signal.Engine.Tick;

    /// <summary>Whether the latest shot has blocks to come.</summary>
    public bool IsMeasuring { get; private set; }

    /// <summary>The shots that have ended and have no verdict yet.</summary>
    public int Waiting => pending.Count;

    /// <summary>Verdicts and corrections for shots that already had a verdict, or that this rig never made.</summary>
    public long StrayVerdicts { get; private set; }

    /// <summary>The fault that the sender is to apply to the latest block. Signal faults are in its samples already.</summary>
    public FaultKind BlockFault { get; private set; }

    public SampleType Type => digitizer.Type;

    public int Columns => signal.Columns;

    public void Begin(ulong shot)
    {
        EndShot();
        planned = plan.For(shot);
        applied = default;
        ledger = pending.NewLedger();
        pulses.Clear();
        signal.Begin(shot, planned);
        Shot = shot;
        IsMeasuring = true;
        phase = ShotPhase.Storage;
        phaseEnd = settings.ReadoutStart ?? long.MaxValue;
    }

    /// <summary>The next block of the shot. Its data is valid until the next call.</summary>
    public Block NextBlock()
    {
        if (Tick == phaseEnd)
        {
            StartReadout();
        }

        long first = Tick;

        // A fault that takes a whole block begins exactly at its tick.
        bool cuts = planned.Tick > first && !planned.Kind.AffectsChannel();
        long end = cuts ? Math.Min(phaseEnd, planned.Tick) : phaseEnd;
        int ticks = (int)Math.Min(settings.BlockTicks, end - first);
        var due = pulses.TakeBefore(first + ticks);
        var signals = signal.Next(ticks, due);
        bool last = Tick == phaseEnd && (phase == ShotPhase.Readout || !settings.Code.HasReadout);
        BlockFault = ApplyDueFault(first, last);
        bool unbounded = applied.Kind.AffectsChannel() && signalFaults.Apply(applied, first, signals);
        var data = unbounded ? digitizer.ConvertUnbounded(signals) : digitizer.Convert(signals);
        if (applied.Kind == FaultKind.ByteSwapped)
        {
            SignalFaults.SwapBytes(data, Type.Size());
        }

        var reported = Report(due);
        if (last || BlockFault == FaultKind.EndedEarly || BlockFault.Abandons())
        {
            EndShot();
        }

        return new Block
        {
            Shot = Shot,
            First = (ulong)first,
            Type = unbounded ? SampleType.F64 : Type,
            Layout = digitizer.Layout,
            Data = data,
            Phase = phase,
            Last = last,
            Applied = reported,
        };
    }

    public void Handle(in Command command)
    {
        bool current = IsMeasuring && command.Shot == Shot;
        if (current && command.Kind == CommandKind.Readout)
        {
            StartReadout();
        }
        else if (command.Kind == CommandKind.Correct)
        {
            Correct(command, current);
        }
        else if (command.IsVerdict)
        {
            if (current)
            {
                EndShot();
            }

            StrayVerdicts += pending.Answer(command) ? 0 : 1;
        }
    }

    /// <summary>Turns the X channels off, unless they are off. Without any, the shot ends with the next tick.</summary>
    public void StartReadout()
    {
        if (!settings.Code.HasReadout)
        {
            phaseEnd = Math.Min(phaseEnd, Tick + 1);
        }
        else if (IsMeasuring && phase == ShotPhase.Storage)
        {
            signal.StartReadout();
            phase = ShotPhase.Readout;
            phaseEnd = Tick + settings.ReadoutTicks;
        }
    }

    /// <summary>Reports every shot that has no verdict as unanswered.</summary>
    public void ReportUnanswered()
    {
        EndShot();
        pending.ReportAllUnanswered();
    }

    private void NoteError(PauliError error, long tick)
    {
        ledger?.AddError(error, tick);
        OnError?.Invoke(error, tick);
    }

    // A correction that comes after the end of its shot is counted, and left to the frame.
    private void Correct(in Command command, bool current)
    {
        if ((current ? ledger : pending.LedgerOf(command.Shot)) is not { } own || command.Qubit > settings.Code.Qubits)
        {
            StrayVerdicts++;
            return;
        }

        own.Correct(new PauliError(command.Pauli, command.Qubit), command.Tick);
        if (current && settings.Correction == CorrectionMode.Active)
        {
            pulses.Add(command, Tick);
        }
    }

    /// <summary>Enters a block's pulses in the ledger, and gives those that the monitor is told of.</summary>
    private ReadOnlySpan<Pulse> Report(ReadOnlySpan<Pulse> due)
    {
        bool tells = applied.Kind != FaultKind.UnreportedPulse;
        foreach (var pulse in due)
        {
            ledger?.AddPulse(pulse, tells);
        }

        return tells ? due : [];
    }

    /// <summary>Notes a fault that falls in the latest block, and gives it if it is one for the sender.</summary>
    private FaultKind ApplyDueFault(long first, bool last)
    {
        if (planned.Kind == FaultKind.JoinedLate && first < planned.Tick)
        {
            applied = planned with { Tick = 0 };
            return planned.Kind;
        }

        if (planned.Tick < first || planned.Tick >= Tick || IsHarmless(last))
        {
            return FaultKind.None;
        }

        applied = planned;
        return planned.Kind.IsOfSignal() || planned.Kind.IsOfRig() ? FaultKind.None : planned.Kind;
    }

    private bool IsHarmless(bool last) => planned.Kind switch
    {
        FaultKind.None or FaultKind.JoinedLate => true,

        // The repeat would follow the verdict.
        FaultKind.RepeatedTicks => last,

        // A shot may end without a readout once it has been stored for long enough.
        FaultKind.EndedEarly => phase == ShotPhase.Storage && !(planned.Tick < settings.StorageTicks),
        FaultKind.ByteSwapped => Type.Size() == 1,

        // Nobody reads the X columns during the readout.
        _ => planned.Kind.AffectsChannel() && !settings.Code.ZChannels.Contains(planned.Channel) && phase == ShotPhase.Readout,
    };

    // Both gauges are decoded now, because the engine holds another shot by the time that a late command says which.
    private void EndShot()
    {
        if (IsMeasuring)
        {
            var engine = signal.Engine;
            IsMeasuring = false;
            pending.Add(new(Shot, engine.Errors, applied, engine.Decode(flipGauge: false), engine.Decode(flipGauge: true))
            {
                Ledger = ledger,
                Net = engine.Net,
            });
        }
    }
}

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
    private ShotPhase phase;
    private long phaseEnd;

    // The shot's fault. It counts as applied once its tick has come, unless it is harmless there.
    private ShotFault planned;
    private ShotFault applied;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public VirtualRig(RigSettings settings, Action<ShotResult> report)
    {
        this.settings = settings;
        pending = new PendingShots(report);
        signal = new ShotSignal(settings);
        digitizer = new Digitizer(settings);
        plan = new FaultPlan(settings);
        signalFaults = new SignalFaults(settings, signal.Columns);
    }

    /// <summary>The number of the latest shot.</summary>
    public ulong Shot { get; private set; }

    /// <summary>The ticks made of the latest shot.</summary>
    public long Tick => signal.Engine.Tick;

    /// <summary>Whether the latest shot has blocks to come.</summary>
    public bool IsMeasuring { get; private set; }

    /// <summary>The shots that have ended and have no verdict yet.</summary>
    public int Waiting => pending.Count;

    /// <summary>Verdicts for shots that already had one, or that this rig never made.</summary>
    public long StrayVerdicts => pending.StrayVerdicts;

    /// <summary>The fault that the sender is to apply to the latest block. Signal faults are in its samples already.</summary>
    public FaultKind BlockFault { get; private set; }

    public SampleType Type => digitizer.Type;

    public int Columns => signal.Columns;

    public void Begin(ulong shot)
    {
        EndShot();
        planned = plan.For(shot);
        applied = default;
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
        var signals = signal.Next((int)Math.Min(settings.BlockTicks, end - first));
        bool last = phase == ShotPhase.Readout && Tick == phaseEnd;
        BlockFault = ApplyDueFault(first, last);
        bool unbounded = applied.Kind.AffectsChannel() && signalFaults.Apply(applied, first, signals);
        var data = unbounded ? digitizer.ConvertUnbounded(signals) : digitizer.Convert(signals);
        if (applied.Kind == FaultKind.ByteSwapped)
        {
            SignalFaults.SwapBytes(data, Type.Size());
        }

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
        };
    }

    public void Handle(in Command command)
    {
        bool current = IsMeasuring && command.Shot == Shot;
        if (current && command.Kind == CommandKind.Readout)
        {
            StartReadout();
        }
        else if (command.IsVerdict)
        {
            if (current)
            {
                EndShot();
            }

            pending.Answer(command);
        }
    }

    /// <summary>Turns X12 and X34 off, unless they are off.</summary>
    public void StartReadout()
    {
        if (IsMeasuring && phase == ShotPhase.Storage)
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
        _ => planned.Kind.AffectsChannel() && planned.Channel < 2 && phase == ShotPhase.Readout,
    };

    // Both gauges are decoded now, because the engine holds another shot by the time that a late command says which.
    private void EndShot()
    {
        if (IsMeasuring)
        {
            var engine = signal.Engine;
            IsMeasuring = false;
            pending.Add(new(Shot, engine.Errors, applied, engine.Decode(flipGauge: false), engine.Decode(flipGauge: true)));
        }
    }
}

using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// The rig without its clock and sockets: it cuts shots into blocks, obeys commands, and reports each shot once, with its
/// truth. A shot that ends before its verdict arrives is kept, so the next may begin at once.
/// </summary>
internal sealed class VirtualRig
{
    private const int MostWaitingShots = 1 << 14;
    private readonly RigSettings settings;
    private readonly Action<ShotResult> report;
    private readonly ShotSignal signal;
    private readonly Digitizer digitizer;
    private readonly FaultPlan plan;
    private readonly SignalDamage damage;
    private readonly WaitingShot?[] waiting = new WaitingShot?[MostWaitingShots];
    private ShotPhase phase;
    private long phaseEnd;
    private ShotFault planned, struck;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public VirtualRig(RigSettings settings, Action<ShotResult> report)
    {
        this.settings = settings;
        this.report = report;
        signal = new ShotSignal(settings);
        digitizer = new Digitizer(settings);
        plan = new FaultPlan(settings);
        damage = new SignalDamage(settings, signal.Columns);
    }

    /// <summary>The number of the latest shot.</summary>
    public ulong Shot { get; private set; }

    /// <summary>The ticks made of the latest shot.</summary>
    public long Tick => signal.Engine.Tick;

    /// <summary>Whether the latest shot has blocks to come.</summary>
    public bool IsMeasuring { get; private set; }

    /// <summary>The shots that have ended and have no verdict yet.</summary>
    public int Waiting { get; private set; }

    /// <summary>Verdicts for shots that already had one, or that this rig never made.</summary>
    public long StrayVerdicts { get; private set; }

    /// <summary>The fault that the sender is to commit with the latest block. Signal faults are in its samples already.</summary>
    public FaultKind BlockFault { get; private set; }

    public SampleType Type => digitizer.Type;

    public int Columns => signal.Columns;

    public void Begin(ulong shot)
    {
        EndShot();
        planned = plan.For(shot);
        struck = default;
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
        bool cuts = planned.Tick > first && !planned.Kind.StrikesChannel();
        long end = cuts ? Math.Min(phaseEnd, planned.Tick) : phaseEnd;
        var signals = signal.Next((int)Math.Min(settings.BlockTicks, end - first));
        bool last = phase == ShotPhase.Readout && Tick == phaseEnd;
        BlockFault = Strike(first, last);
        bool wild = struck.Kind.StrikesChannel() && damage.Apply(struck, first, signals);
        var data = wild ? digitizer.ConvertUnbounded(signals) : digitizer.Convert(signals);
        if (struck.Kind == FaultKind.ByteSwapped)
        {
            SignalDamage.SwapBytes(data, Type.Size());
        }

        if (last || BlockFault == FaultKind.EndedEarly || BlockFault.Abandons())
        {
            EndShot();
        }

        return new Block
        {
            Shot = Shot,
            First = (ulong)first,
            Type = wild ? SampleType.F64 : Type,
            Layout = digitizer.Layout,
            Data = data,
            Phase = phase,
            Last = last,
        };
    }

    public void Obey(in Command command)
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

            Conclude(command);
        }
    }

    /// <summary>Turns X12 and X34 off, unless they are off.</summary>
    public void StartReadout()
    {
        if (IsMeasuring && phase == ShotPhase.Storage)
        {
            signal.StartReadout();
            (phase, phaseEnd) = (ShotPhase.Readout, Tick + settings.ReadoutTicks);
        }
    }

    /// <summary>Reports every shot that has no verdict as unanswered.</summary>
    public void GiveUp()
    {
        EndShot();
        for (int slot = 0; slot < waiting.Length && Waiting > 0; slot++)
        {
            Release(ref waiting[slot], verdict: null);
        }
    }

    private FaultKind Strike(long first, bool last)
    {
        if (planned.Kind == FaultKind.JoinedLate && first < planned.Tick)
        {
            struck = planned with { Tick = 0 };
            return planned.Kind;
        }

        if (planned.Tick < first || planned.Tick >= Tick || IsHarmless(last))
        {
            return FaultKind.None;
        }

        struck = planned;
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
        _ => planned.Kind.StrikesChannel() && planned.Channel < 2 && phase == ShotPhase.Readout,
    };

    // Both gauges are decoded now, because the engine holds another shot by the time that a late command says which.
    private void EndShot()
    {
        if (IsMeasuring)
        {
            ref var slot = ref waiting[Shot % MostWaitingShots];
            Release(ref slot, verdict: null);
            var engine = signal.Engine;
            slot = new WaitingShot(Shot, engine.Errors, struck, engine.Decode(flipGauge: false), engine.Decode(flipGauge: true));
            IsMeasuring = false;
            Waiting++;
        }
    }

    private void Conclude(in Command verdict)
    {
        ref var slot = ref waiting[verdict.Shot % MostWaitingShots];
        if (slot?.Shot == verdict.Shot)
        {
            Release(ref slot, verdict);
        }
        else
        {
            StrayVerdicts++;
        }
    }

    private void Release(ref WaitingShot? slot, Command? verdict)
    {
        if (slot is { } shot)
        {
            slot = null;
            Waiting--;
            var outcome = verdict?.Kind != CommandKind.Decode ? default
                : verdict?.Gauge == Gauge.MinusMinus ? shot.Flipped : shot.Unflipped;
            report(new() { Shot = shot.Shot, Errors = shot.Errors, Fault = shot.Fault, Verdict = verdict, Outcome = outcome });
        }
    }

    private readonly record struct WaitingShot(
        ulong Shot, ErrorHistory Errors, ShotFault Fault, ShotOutcome Unflipped, ShotOutcome Flipped);
}

using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>A shot that has ended, with what decoding gives without and with the gauge correction.</summary>
internal readonly record struct EndedShot(
    ulong Shot, ErrorHistory Errors, ShotFault Fault, ShotOutcome Unflipped, ShotOutcome Flipped)
{
    /// <summary>For a correcting code, whose commands may still come.</summary>
    public CorrectionLedger? Ledger { get; init; }

    /// <summary>The product of its errors and pulses.</summary>
    public PauliString Net { get; init; }

    public ShotResult ResultOf(Command? verdict)
    {
        var result = new ShotResult { Shot = Shot, Errors = Errors, Fault = Fault, Verdict = verdict };
        return Ledger?.Close(verdict, Net) is var (score, outcome)
            ? result with { Corrections = score, Outcome = outcome with { Negative = Unflipped.Negative } }
            : result with { Outcome = OutcomeOf(verdict) };
    }

    private ShotOutcome OutcomeOf(Command? verdict) => verdict switch
    {
        { Kind: CommandKind.Decode, Gauge: Gauge.MinusMinus } => Flipped,
        { Kind: CommandKind.Decode } => Unflipped,
        _ => default,
    };
}

/// <summary>
/// The shots that wait for their verdicts, in bounded memory. Each is reported once: with its verdict, or as unanswered when a
/// later shot needs its slot.
/// </summary>
internal sealed class PendingShots(RigSettings settings, Action<ShotResult> report)
{
    private const int Capacity = 1 << 14;
    private readonly EndedShot?[] slots = new EndedShot?[Capacity];
    private readonly Stack<CorrectionLedger> spare = new();

    public int Count { get; private set; }

    /// <summary>An empty ledger, which comes back with its shot. Null for a code that does not correct.</summary>
    public CorrectionLedger? NewLedger()
    {
        if (!settings.Code.Corrects)
        {
            return null;
        }

        var ledger = spare.Count > 0 ? spare.Pop() : new CorrectionLedger(settings.Code, settings.TimedTicks);
        ledger.Begin();
        return ledger;
    }

    public CorrectionLedger? LedgerOf(ulong shot) =>
        slots[shot % Capacity] is { } ended && ended.Shot == shot ? ended.Ledger : null;

    public void Add(in EndedShot shot)
    {
        ref var slot = ref slots[shot.Shot % Capacity];
        Release(ref slot, verdict: null);
        slot = shot;
        Count++;
    }

    /// <summary>False if no such shot was waiting.</summary>
    public bool Answer(in Command verdict)
    {
        ref var slot = ref slots[verdict.Shot % Capacity];
        bool isWaiting = slot?.Shot == verdict.Shot;
        if (isWaiting)
        {
            Release(ref slot, verdict);
        }

        return isWaiting;
    }

    public void ReportAllUnanswered()
    {
        for (int index = 0; index < Capacity && Count > 0; index++)
        {
            Release(ref slots[index], verdict: null);
        }
    }

    private void Release(ref EndedShot? slot, Command? verdict)
    {
        if (slot is { } shot)
        {
            slot = null;
            Count--;
            report(shot.ResultOf(verdict));
            if (shot.Ledger is { } ledger)
            {
                spare.Push(ledger);
            }
        }
    }
}

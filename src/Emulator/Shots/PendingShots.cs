using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>A shot that has ended, with what decoding gives without and with the gauge correction.</summary>
internal readonly record struct EndedShot(
    ulong Shot, ErrorHistory Errors, ShotFault Fault, ShotOutcome Unflipped, ShotOutcome Flipped)
{
    public ShotOutcome OutcomeOf(Command? verdict) => verdict switch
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
internal sealed class PendingShots(Action<ShotResult> report)
{
    private const int Capacity = 1 << 14;
    private readonly EndedShot?[] slots = new EndedShot?[Capacity];

    public int Count { get; private set; }

    /// <summary>Verdicts for which no shot was waiting.</summary>
    public long StrayVerdicts { get; private set; }

    public void Add(in EndedShot shot)
    {
        ref var slot = ref slots[shot.Shot % Capacity];
        Release(ref slot, verdict: null);
        slot = shot;
        Count++;
    }

    public void Answer(in Command verdict)
    {
        ref var slot = ref slots[verdict.Shot % Capacity];
        if (slot?.Shot == verdict.Shot)
        {
            Release(ref slot, verdict);
        }
        else
        {
            StrayVerdicts++;
        }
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
            var outcome = shot.OutcomeOf(verdict);
            report(new() { Shot = shot.Shot, Errors = shot.Errors, Fault = shot.Fault, Verdict = verdict, Outcome = outcome });
        }
    }
}

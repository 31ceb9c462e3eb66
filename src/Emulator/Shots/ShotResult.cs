using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>A verdict, judged against what really happened in its shot.</summary>
internal enum Judgement
{
    /// <summary>Decoded, and the logical qubit came back unchanged.</summary>
    Intact,

    /// <summary>The same for a correcting code, after errors that the corrections undid.</summary>
    Corrected,

    /// <summary>
    /// Decoded with an error left, which the other qubits show. With four qubits also the wrong gauge; with a correcting code
    /// only an error that the majority outvotes.
    /// </summary>
    Flagged,

    /// <summary>Decoded into a changed logical qubit, which no check can tell.</summary>
    LogicalError,

    /// <summary>Terminated or marked for a syndrome or parity, at or after an error.</summary>
    Caught,

    /// <summary>Terminated or marked for a syndrome or parity, before any error.</summary>
    FalseAlarm,

    /// <summary>Terminated for another reason, or after a fault. Every terminated shot of a correcting code.</summary>
    Discarded,

    /// <summary>Decoded, although a fault had damaged its samples.</summary>
    DecodedDamaged,

    /// <summary>Decoded with a frame that differs from the rig's count of the corrections and pulses.</summary>
    WrongFrame,

    /// <summary>No verdict came.</summary>
    Unanswered,
}

/// <summary>The truth of one shot, and the monitor's verdict on it.</summary>
internal readonly record struct ShotResult
{
    public ulong Shot { get; init; }

    /// <summary>The errors until the rig stopped the shot, which may be well after the tick of the verdict.</summary>
    public ErrorHistory Errors { get; init; }

    /// <summary>The fault that was applied to the shot, if one was.</summary>
    public ShotFault Fault { get; init; }

    public Command? Verdict { get; init; }

    /// <summary>What carrying out a decode verdict gave.</summary>
    public ShotOutcome Outcome { get; init; }

    /// <summary>Null for a code that does not correct.</summary>
    public CorrectionScore? Corrections { get; init; }

    /// <summary>Whether a decode gave signs for the Z channels, and they were not those at the end of the shot.</summary>
    public bool GaugeDiffers => Verdict?.Signs is { Count: > 0 } signs && signs.Minus != Outcome.Negative.Bits;

    /// <summary>Goes by the verdict's tick, so that it does not depend on when the command arrived.</summary>
    public Judgement Judgement => Verdict switch
    {
        null => Judgement.Unanswered,
        { Kind: CommandKind.Decode } when IsDamagedBy(Verdict.Value.Tick + 1) => Judgement.DecodedDamaged,
        _ when IsDamagedBy(Verdict.Value.Tick) => Judgement.Discarded,
        { Kind: CommandKind.Terminate } when Corrections is not null => Judgement.Discarded,
        _ when Corrections is not null => OfCorrectedDecode,
        { Syndrome: not Syndrome.None } or { Reason: TerminateReason.Syndrome or TerminateReason.Parity } =>
            Errors.Count > 0 && (ulong)Errors.FirstTick <= Verdict.Value.Tick ? Judgement.Caught : Judgement.FalseAlarm,
        { Kind: CommandKind.Terminate } => Judgement.Discarded,
        _ when Outcome.Ancillas != 0 => Judgement.Flagged,
        _ => Outcome.Logical == Syndrome.None ? Judgement.Intact : Judgement.LogicalError,
    };

    private Judgement OfCorrectedDecode => this switch
    {
        { Corrections.FrameDiffers: true } => Judgement.WrongFrame,
        { Outcome.Logical: not Syndrome.None } => Judgement.LogicalError,
        { Outcome.Subspace: not Syndrome.None } => Judgement.Flagged,
        { Errors.Count: > 0 } => Judgement.Corrected,
        _ => Judgement.Intact,
    };

    // Once the monitor has asked for a readout because of a syndrome, a shot that ends without one is not short.
    private bool MayEndEarly => Verdict is { Kind: CommandKind.Decode, Syndrome: not Syndrome.None, Gauge: Gauge.None };

    private bool IsDamagedBy(ulong tick) =>
        Fault.Kind.Damages() && (ulong)Fault.Tick <= tick && !(Fault.Kind == FaultKind.EndedEarly && MayEndEarly);
}

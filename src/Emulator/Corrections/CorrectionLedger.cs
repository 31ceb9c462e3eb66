using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// The rig's count of one shot's corrections and pulses. It judges each command by the errors up to the command's own tick, so
/// it does not matter when the command arrived.
/// </summary>
/// <param name="code">A correcting code.</param>
/// <param name="timedTicks">Only errors before this tick are timed.</param>
internal sealed class CorrectionLedger(Code code, long timedTicks)
{
    // Beyond so many, the monitor is taken to have passed the oldest.
    private const int MaxWaiting = 256;

    // What has happened at ticks that no command has reached yet.
    private readonly Queue<(long Tick, PauliError Error)> errors = new();
    private readonly Queue<(long Tick, PauliError Error)> reports = new();
    private readonly WrongLines rows = new(code, Syndrome.X);
    private readonly WrongLines columns = new(code, Syndrome.Z);
    private PauliString owed;
    private CorrectionScore score;

    public void Begin()
    {
        errors.Clear();
        reports.Clear();
        rows.Clear();
        columns.Clear();
        owed = default;
        score = default;
    }

    public void AddError(PauliError error, long tick)
    {
        if (errors.Count == MaxWaiting)
        {
            PassError();
        }

        errors.Enqueue((tick, error));
    }

    public void AddPulse(in Pulse pulse, bool isReported)
    {
        score = score with { Pulses = score.Pulses + 1 };
        if (isReported)
        {
            owed *= reports.Count == MaxWaiting ? reports.Dequeue().Error.Operator : default;
            reports.Enqueue(((long)pulse.Tick, new PauliError(pulse.Pauli, pulse.Qubit)));
        }
    }

    public void Correct(PauliError correction, ulong tick)
    {
        PassUntil(tick);
        owed *= correction.Operator;
        bool isFalse = Judge(rows, correction, tick) | Judge(columns, correction, tick);
        score = score with { Commands = score.Commands + 1, False = score.False + (isFalse ? 1 : 0) };
    }

    /// <summary>Carries out a verdict on qubits that are left with the product <paramref name="net"/>.</summary>
    public (CorrectionScore Score, ShotOutcome Outcome) Close(Command? verdict, PauliString net)
    {
        if (verdict is not { Kind: CommandKind.Decode } decode)
        {
            return (score, default);
        }

        // The frame leaves out the pulses after the decode's tick, so the rig allows for those itself.
        PassUntil(decode.Tick);
        var left = net * decode.Frame.GetValueOrDefault();
        foreach (var (_, pulse) in reports)
        {
            left *= pulse.Operator;
        }

        return (score with { FrameDiffers = decode.Frame != owed }, ShotOutcome.Voted(code, left));
    }

    private void PassUntil(ulong tick)
    {
        while (errors.TryPeek(out var next) && (ulong)next.Tick <= tick)
        {
            PassError();
        }

        while (reports.TryPeek(out var next) && (ulong)next.Tick <= tick)
        {
            owed *= reports.Dequeue().Error.Operator;
        }
    }

    private void PassError()
    {
        var (tick, error) = errors.Dequeue();
        rows.Flip(error, tick);
        columns.Flip(error, tick);
    }

    // True if this part of the correction is false.
    private bool Judge(WrongLines lines, PauliError correction, ulong tick)
    {
        long? since = lines.Flip(correction, WrongLines.NoError);
        if (since >= 0 && since < timedTicks)
        {
            // The error comes at the start of its tick, and the command at the end of its own.
            score = score with { DelayTicks = score.DelayTicks.With((long)tick + 1 - since.Value) };
        }

        return since is null && lines.Concerns(correction);
    }
}

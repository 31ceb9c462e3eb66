using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Analysis.Design;

/// <summary>How a shot ended. A flagged one was decoded, and its qubits 2 to 4 are not all 0.</summary>
internal enum Fate
{
    Terminated,
    Intact,
    LogicalError,
    FlaggedUnchanged,
    FlaggedChanged,
}

/// <summary>Runs shots with given errors through the gauge engine, the amplifier and the real decoder.</summary>
internal sealed class TrialRig : IDecoderSink
{
    private readonly TrialShot shot;
    private readonly ShotSignal signal;
    private readonly ShotDecoder decoder;
    private Command? verdict;

    public TrialRig(TrialShot shot)
    {
        this.shot = shot;
        signal = new ShotSignal(shot.Rig);
        decoder = new ShotDecoder(shot.Monitor, this);
    }

    /// <summary>The shot's number fixes its noise.</summary>
    public Fate Run(ulong number, List<PlacedError> errors)
    {
        verdict = null;
        signal.Begin(number);
        foreach (var placed in errors)
        {
            RunUntil(number, placed.Tick);
            signal.Engine.Inject(placed.Error);
        }

        RunUntil(number, shot.Ticks);
        if (verdict is not { Kind: CommandKind.Decode } decode)
        {
            return Fate.Terminated;
        }

        var outcome = signal.Engine.Decode(flipGauge: decode.Gauge == Gauge.MinusMinus);
        if (outcome.Ancillas != 0)
        {
            return outcome.Logical == Pauli.I ? Fate.FlaggedUnchanged : Fate.FlaggedChanged;
        }

        return outcome.Logical == Pauli.I ? Fate.Intact : Fate.LogicalError;
    }

    public void Send(in Command command) => verdict ??= command.IsVerdict ? command : null;

    public void Note(in Notice notice)
    {
    }

    private void RunUntil(ulong number, long end)
    {
        while (verdict is null && signal.Engine.Tick < end)
        {
            long first = signal.Engine.Tick;
            bool storing = first < shot.StorageTicks;
            if (first == shot.StorageTicks)
            {
                signal.Engine.StartReadout();
            }

            long stop = Math.Min(first + shot.Rig.BlockTicks, storing ? Math.Min(end, shot.StorageTicks) : end);
            decoder.Accept(new Block
            {
                Shot = number,
                First = (ulong)first,
                Type = SampleType.F32,
                Data = MemoryMarshal.AsBytes(signal.Next((int)(stop - first))),
                Phase = storing ? ShotPhase.Storage : ShotPhase.Readout,
                Last = stop == shot.Ticks,
            });
        }
    }
}

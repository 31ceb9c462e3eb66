using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Design;

/// <summary>How a shot ended. A flagged one was decoded, and its qubits 2 to 4 are not all 0.</summary>
internal enum Outcome
{
    Alarm,
    TerminatedAtReadout,
    Intact,
    LogicalError,
    FlaggedUnchanged,
    FlaggedChanged,
}

/// <summary>Runs shots with given errors through an engine, the amplifier and the real decoder.</summary>
internal sealed class TrialRig : IDecoderSink
{
    private readonly TrialShot shot;
    private readonly ShotSignal gaugeSignal;
    private readonly ShotSignal? relaxingSignal;
    private readonly ShotDecoder decoder;

    // The shot under way.
    private ShotSignal signal;
    private Command? verdict;
    private PauliString errorProduct;
    private ulong number;
    private long tick;

    public TrialRig(TrialShot shot)
    {
        this.shot = shot;
        gaugeSignal = new ShotSignal(shot.Rig);
        relaxingSignal = shot.RelaxingRig is { } relaxing ? new ShotSignal(relaxing with { Seed = shot.Rig.Seed + 1 }) : null;
        decoder = new ShotDecoder(shot.Monitor, this);
        signal = gaugeSignal;
    }

    /// <summary>The shot's number fixes its noise.</summary>
    public Outcome Run(ulong shotNumber, List<PlacedError> errors)
    {
        Begin(shotNumber);
        foreach (var placed in errors)
        {
            RunUntil(placed.Tick);
            signal.Engine.Inject(placed.Error);
            errorProduct *= placed.Error.Operator;
        }

        RunUntil(shot.Ticks);
        if (verdict is not { Kind: CommandKind.Decode } decode)
        {
            return verdict?.Tick < (ulong)shot.StorageTicks ? Outcome.Alarm : Outcome.TerminatedAtReadout;
        }

        var result = signal.Engine.Decode(flipGauge: decode.Gauge == Gauge.MinusMinus);
        if (result.Ancillas != 0)
        {
            return result.Logical == Syndrome.None ? Outcome.FlaggedUnchanged : Outcome.FlaggedChanged;
        }

        return result.Logical == Syndrome.None ? Outcome.Intact : Outcome.LogicalError;
    }

    public void Send(in Command command) => verdict ??= command.IsVerdict ? command : null;

    public void Note(in Notice notice)
    {
    }

    private void Begin(ulong shotNumber)
    {
        number = shotNumber;
        tick = 0;
        verdict = null;
        errorProduct = default;
        signal = gaugeSignal;
        signal.Begin(number);
    }

    private void RunUntil(long end)
    {
        while (verdict is null && tick < end)
        {
            bool storing = tick < shot.StorageTicks;
            if (tick == shot.StorageTicks)
            {
                StartReadout();
            }

            long stop = Math.Min(tick + shot.Rig.BlockTicks, storing ? Math.Min(end, shot.StorageTicks) : end);
            decoder.Accept(new Block
            {
                Shot = number,
                First = (ulong)tick,
                Type = SampleType.F32,
                Data = MemoryMarshal.AsBytes(signal.Next((int)(stop - tick))),
                Phase = storing ? ShotPhase.Storage : ShotPhase.Readout,
                Last = stop == shot.Ticks,
            });
            tick = stop;
        }
    }

    private void StartReadout()
    {
        if (relaxingSignal is not null)
        {
            SwitchTo(relaxingSignal);
        }

        signal.Engine.StartReadout();
    }

    // The readout soon collapses the gauge qubit, so the state is the errors so far on one of its two eigenstates.
    private void SwitchTo(ShotSignal next)
    {
        int ancillasIfPlus = EncodingCircuit.Decode(errorProduct).XBits & 0b111;
        bool gaugeIsPlus = signal.Engine.Decode(flipGauge: false).Ancillas == ancillasIfPlus;
        var state = gaugeIsPlus ? errorProduct : errorProduct * BaconShor.Gauge(0);
        signal = next;
        signal.Begin(number);
        for (int qubit = 1; qubit <= 4; qubit++)
        {
            if (state.At(qubit) != Syndrome.None)
            {
                signal.Engine.Inject(new PauliError(state.At(qubit), qubit));
            }
        }
    }
}

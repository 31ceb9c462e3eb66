using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// The monitor without its I/O: blocks in, commands out. Every shot gets one verdict, and decode only if every tick of it was
/// seen and healthy. It has no clock, allocates only when made, and belongs to one thread.
/// </summary>
public sealed class ShotDecoder
{
    private readonly IDecoderSink sink;
    private readonly ShotStateMachine machine;
    private readonly ShotOutput output;
    private readonly SetupCheck? setup;
    private readonly RecentShots recent = new();
    private readonly BlockReader reader = new();
    private readonly Code code;
    private readonly int columns;

    // False until the first shot, and after a block marked last.
    private bool moreBlocksDue;

    /// <summary>Makes a decoder that waits for its first shot.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public ShotDecoder(MonitorSettings settings, IDecoderSink sink)
        : this(new EvidenceGate(settings, sink), settings)
    {
    }

    /// <summary>Makes one that judges each shot alone, and leaves the rest to its sink.</summary>
    internal ShotDecoder(IShotSink sink, MonitorSettings settings)
    {
        this.sink = sink;
        machine = new ShotStateMachine(settings, sink);
        output = machine.Output;
        code = settings.Code;
        setup = settings.Checks.Warnings ? new SetupCheck(settings, machine, sink) : null;
        columns = settings.Input.Columns;
    }

    /// <summary>Whether a shot is open and has no verdict yet.</summary>
    public bool AwaitsVerdict => machine.AwaitsVerdict;

    /// <summary>The number of the latest shot.</summary>
    public ulong Shot => output.Shot;

    /// <summary>The tick that the latest shot's next block must begin with.</summary>
    public ulong NextTick => machine.NextTick;

    /// <summary>What has been seen and decided so far.</summary>
    public DecoderCounters Counters => output.Counters;

    /// <summary>What the shots have shown of the code, unless the sink keeps track of that.</summary>
    internal EvidenceState Evidence => (sink as EvidenceGate)?.State ?? default;

    /// <inheritdoc cref="BlockReader.Refusal"/>
    internal BlockRefusal Refusal => reader.Refusal;

    /// <summary>Gets the detector's values at every step.</summary>
    internal IWaveformSink? WaveformSink
    {
        get => machine.Processor.WaveformSink;
        set => machine.Processor.WaveformSink = value;
    }

    /// <summary>Whether the waveform goes on past any verdict to the end of the storage, as far as the samples allow.</summary>
    internal bool WaveformPastVerdict
    {
        get => machine.WaveformPastVerdict;
        set => machine.WaveformPastVerdict = value;
    }

    /// <summary>Takes one ZeroMQ frame. If it is no block, the open shot is terminated.</summary>
    public void Accept(ReadOnlyMemory<byte> frame)
    {
        var block = reader.Read(frame.Span, out var fault);
        if (fault == FaultCause.None)
        {
            Accept(block);
        }
        else
        {
            RefuseFrame(block, fault);
        }
    }

    /// <summary>Takes one block.</summary>
    public void Accept(in Block block) => Accept(block, block.Phase == ShotPhase.Readout ? 0 : int.MaxValue, fromRig: true);

    /// <summary>Takes a block whose ticks from <paramref name="readoutFrom"/> on belong to the readout phase.</summary>
    internal void Accept(in Block block, int readoutFrom) => Accept(block, readoutFrom, fromRig: false);

    private void Accept(in Block block, int readoutFrom, bool fromRig)
    {
        var (ticks, spare) = Math.DivRem(block.Data.Length, columns * block.Type.Size());
        output.Counters.Blocks++;
        output.Counters.Ticks += ticks;
        output.Sent = block.Sent;
        if (BeginsShot(block))
        {
            machine.Abort(TerminateReason.Truncated, FaultCause.NewShot);
            Begin(block.Shot);
        }
        else if (block.Shot != Shot || !AwaitsVerdict)
        {
            output.Counters.LateBlocks++;
        }

        if (block.Shot != Shot)
        {
            return;
        }

        moreBlocksDue &= !block.Last;
        if (fromRig)
        {
            setup?.CheckColumns(block);
        }

        if (block.First != NextTick || block.Lost)
        {
            machine.Abort(TerminateReason.Gap, GapCause(block), block.First);
        }
        else if (spare != 0)
        {
            machine.Abort(TerminateReason.BadData, FaultCause.PartialTick, block.First);
        }
        else if (!block.Applied.IsEmpty && !TryExpect(block.Applied))
        {
            machine.Abort(TerminateReason.BadData, FaultCause.BadPulse, block.First);
        }
        else
        {
            var raw = new RawSamples(block.Data, block.Type, block.Layout == SampleLayout.Planar, ticks);
            machine.Take(raw, readoutFrom, block);
            setup?.CheckSignals(block, raw, Math.Min(readoutFrom, ticks));
        }
    }

    /// <summary>Reports a frame or a link that cannot be trusted. The open shot is terminated for bad data.</summary>
    public void Reject(FaultCause cause)
    {
        output.Sent = null;
        Refuse(cause, quietly: false);
    }

    /// <summary>Terminates the open shot from outside: for a stall, an operator, a shutdown or the end of a file.</summary>
    /// <returns>False if no shot awaits a verdict.</returns>
    public bool Interrupt(TerminateReason reason)
    {
        ArgumentOutOfRangeException.ThrowIfEqual((int)reason, (int)TerminateReason.None, nameof(reason));
        if (reason == TerminateReason.Truncated)
        {
            // The next source counts anew. Only a rig that reconnected in mid-shot goes on under an old number.
            setup?.EndShot();
            setup?.Restart();
            recent.Clear();
            if (moreBlocksDue)
            {
                recent.Add(Shot);
            }
        }

        output.Sent = null;
        return machine.Abort(reason, FaultCause.None);
    }

    /// <summary>Asks the rig to read the open shot out now. A code without a readout phase gets its verdict.</summary>
    /// <returns>False if no shot is in its storage phase.</returns>
    public bool RequestReadout()
    {
        output.Sent = null;
        return machine.RequestReadout(machine.LatestTick);
    }

    internal ChannelLevel Level(int channel) => machine.Processor.Level(channel);

    // An empty first block leaves tick 0 still to come, so the block that brings it begins nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool BeginsShot(in Block block)
    {
        bool continues = moreBlocksDue && block.Shot == Shot;
        if (block.First == 0)
        {
            return !(continues && machine.IsEmpty);
        }

        return !continues && !recent.Contains(block.Shot);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryExpect(ReadOnlySpan<Pulse> pulses)
    {
        output.Counters.Pulses += pulses.Length;
        foreach (var (pauli, qubit, tick) in pulses)
        {
            bool possible = code.Corrects && qubit >= 1 && qubit <= code.Qubits && pauli is > Syndrome.None and <= Syndrome.Y;
            if (!possible || !machine.Processor.TryExpect(PauliString.On(qubit, pauli), tick))
            {
                // After the verdict it can do no harm.
                return !AwaitsVerdict;
            }
        }

        return true;
    }

    private FaultCause GapCause(in Block block) => block.First.CompareTo(NextTick) switch
    {
        0 => FaultCause.Lost,
        < 0 => FaultCause.RepeatedTicks,
        _ => NextTick == 0 ? FaultCause.JoinedLate : FaultCause.MissingTicks,
    };

    private void Begin(ulong shot)
    {
        moreBlocksDue = true;
        recent.Add(shot);
        setup?.EndShot();
        machine.Begin(shot);
        setup?.BeginShot();
    }

    private void RefuseFrame(in Block block, FaultCause fault)
    {
        bool hasPosition = reader.HasPosition;
        bool beginsShot = hasPosition && BeginsShot(block);
        output.Sent = hasPosition ? block.Sent : null;
        Refuse(fault, quietly: beginsShot);
        if (beginsShot)
        {
            Begin(block.Shot);
            machine.Abort(TerminateReason.BadData, fault, block.First);
        }

        moreBlocksDue &= !(hasPosition && block.Shot == Shot && block.Last);
    }

    private void Refuse(FaultCause cause, bool quietly)
    {
        output.Counters.RefusedFrames++;
        if (!machine.Abort(TerminateReason.BadData, cause) && !quietly)
        {
            sink.Note(new Notice(NoticeKind.StrayFault, Shot, NextTick, Cause: cause));
        }
    }
}

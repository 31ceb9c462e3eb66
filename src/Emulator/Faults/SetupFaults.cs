using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>Applies the faults of a rig that is set up wrongly, such as swapped cables. Each sample looks healthy.</summary>
internal sealed class SetupFaults(RigSettings settings)
{
    // Keeps these draws apart from the engine's and the plan's.
    private const ulong SeedMask = 0x3A0B6;
    private const int MaxHeldTicks = 1 << 22;
    private const int TicksPerSkip = 1024;
    private readonly Code code = settings.Code;
    private readonly int channels = settings.Code.ChannelCount;
    private readonly ChannelSet xChannels = settings.Code.AllChannels.Except(settings.Code.ZChannels);
    private ShotFault fault;
    private SplitMix random;
    private float[] scratch = [];

    // A circular buffer of earlier samples, which some faults repeat or delay.
    private float[] held = [];
    private int heldIndex;

    /// <summary>Whether the rig leaves the X channels on when it should read out.</summary>
    public bool SkipsReadout => fault.Kind == FaultKind.NoReadout;

    /// <summary>Takes the shot's fault, and begins the shot on the engine.</summary>
    public void Begin(ulong shot, ShotFault planned, IShotEngine engine)
    {
        fault = planned;
        random = SplitMix.For(settings.Seed ^ SeedMask, shot);
        heldIndex = 0;
        if (fault.Kind is FaultKind.ShiftedShots or FaultKind.LostBuffer)
        {
            // The errors of the shot before are not this one's.
            var onError = engine.OnError;
            engine.OnError = null;
            HoldEndOfShot(shot - 1, engine);
            engine.OnError = onError;
        }

        engine.Begin(shot);
        if (fault.Kind == FaultKind.WrongInitial)
        {
            Misprepare(engine);
        }
    }

    /// <summary>Changes the qubits' records on their way to the amplifiers.</summary>
    public void Alter(long first, Span<float> records)
    {
        var affected = records[(channels * (int)Math.Clamp(fault.Tick - first, 0, records.Length / channels))..];
        switch (fault.Kind)
        {
            case FaultKind.NoSignal:
                ReplaceWithNoise(affected);
                break;
            case FaultKind.SwappedChannels:
                Exchange(affected, fault.Channel, SwappedWith(fault.Channel));
                break;
            case FaultKind.SwappedPairs:
                for (int channel = 0; channel < channels / 2; channel++)
                {
                    Exchange(affected, channel, channel + (channels / 2));
                }

                break;
            case FaultKind.InvertedChannel:
                Invert(affected, ChannelSet.Of(fault.Channel));
                break;
            case FaultKind.InvertedGauge:
                Invert(affected, code.Flipped(code.Gauge(xChannels.First)));
                break;
            case FaultKind.ShiftedShots or FaultKind.LostBuffer:
                Delay(records);
                break;
        }
    }

    /// <summary>Changes a block as it leaves the digitizer's buffer.</summary>
    public void Rearrange(long first, Span<float> block, int columns)
    {
        switch (fault.Kind)
        {
            case FaultKind.RotatedColumns when first + (block.Length / columns) > fault.Tick:
                Rotate(block[(columns * (int)Math.Max(0, fault.Tick - first))..], columns);
                break;
            case FaultKind.WrongLayout when first >= fault.Tick:
                Transpose(block, columns);
                break;
            case FaultKind.RepeatedSamples:
                Repeat(first, block, columns);
                break;
        }
    }

    // A product state leaves the stabilizers between the columns to chance. Without such, the middle bit is wrong.
    private void Misprepare(IShotEngine engine)
    {
        if (!code.HasReadout)
        {
            engine.Inject(new PauliError(Syndrome.X, 2));
        }

        for (int qubit = 2; qubit <= code.GridColumns; qubit++)
        {
            if (random.Uniform() < 0.5)
            {
                engine.Inject(new PauliError(Syndrome.Z, qubit));
            }
        }
    }

    // The first Z channel for an X channel, and the last X channel for a Z channel, if the code has one.
    private int SwappedWith(int channel) => channel switch
    {
        _ when xChannels.IsEmpty => (channel + 1) % channels,
        _ when xChannels.Contains(channel) => code.ZChannels.First,
        _ => xChannels.First + xChannels.Count - 1,
    };

    private void Exchange(Span<float> records, int one, int other)
    {
        for (int tick = 0; tick < records.Length; tick += channels)
        {
            (records[tick + one], records[tick + other]) = (records[tick + other], records[tick + one]);
        }
    }

    private void Invert(Span<float> records, ChannelSet inverted)
    {
        for (int index = 0; index < records.Length; index++)
        {
            records[index] *= inverted.Contains(index % channels) ? -1 : 1;
        }
    }

    // Each channel moves one place forward, as when a stream has lost one channel's sample.
    private void Rotate(Span<float> block, int columns)
    {
        Span<float> front = stackalloc float[columns / channels];
        for (int start = 0; start < block.Length; start += columns)
        {
            var tick = block.Slice(start, columns);
            tick[..front.Length].CopyTo(front);
            tick[front.Length..].CopyTo(tick);
            front.CopyTo(tick[^front.Length..]);
        }
    }

    private void ReplaceWithNoise(Span<float> records)
    {
        var measurement = settings.Model.Measurement;
        for (int index = 0; index < records.Length; index++)
        {
            if (fault.Channel == ShotFault.EveryChannel || fault.Channel == index % channels)
            {
                double variance = measurement.TauM[index % channels] / measurement.TickPeriod;
                records[index] = (float)(Math.Sqrt(variance) * random.Normal());
            }
        }
    }

    // The block is sent channel after channel, and labelled as tick after tick.
    private void Transpose(Span<float> block, int columns)
    {
        scratch = scratch.Length < block.Length ? new float[block.Length] : scratch;
        int ticks = block.Length / columns;
        for (int index = 0; index < block.Length; index++)
        {
            scratch[(index % columns * ticks) + (index / columns)] = block[index];
        }

        scratch.AsSpan(0, block.Length).CopyTo(block);
    }

    // From the fault on, the buffer before it is handed over again and again.
    private void Repeat(long first, Span<float> block, int columns)
    {
        int length = (int)Math.Min(settings.BlockTicks, fault.Tick) * columns;
        held = held.Length == length ? held : new float[length];
        for (int index = 0; index < block.Length; index++)
        {
            if (first + (index / columns) < fault.Tick)
            {
                held[heldIndex] = block[index];
            }

            block[index] = held[heldIndex];
            heldIndex = (heldIndex + 1) % length;
        }
    }

    // A cut that comes too early begins each shot with the end of the last. One that comes late leaves out only its start.
    private void HoldEndOfShot(ulong shot, IShotEngine engine)
    {
        long storage = settings.StorageTicks ?? 0;
        long length = storage + settings.ReadoutTicks;
        long shift = fault.Shift % length;
        long kept = Math.Min(MaxHeldTicks, fault.Kind == FaultKind.ShiftedShots ? shift : length - shift);
        held = held.Length == channels * kept ? held : new float[channels * kept];
        scratch = scratch.Length < channels * TicksPerSkip ? new float[channels * TicksPerSkip] : scratch;
        for (engine.Begin(shot); engine.Tick < length;)
        {
            if (engine.Tick == storage)
            {
                engine.StartReadout();
            }

            // The ticks before the part that is kept are made and dropped.
            long at = engine.Tick - (length - kept);
            long leftInPhase = (engine.Tick < storage ? storage : length) - engine.Tick;
            int ticks = (int)Math.Min(leftInPhase, at < 0 ? Math.Min(-at, TicksPerSkip) : kept);
            engine.Fill(at < 0 ? scratch.AsSpan(0, channels * ticks) : held.AsSpan(channels * (int)at, channels * ticks));
        }
    }

    private void Delay(Span<float> records)
    {
        for (int index = 0; index < records.Length && held.Length > 0; index++)
        {
            (records[index], held[heldIndex]) = (held[heldIndex], records[index]);
            heldIndex = (heldIndex + 1) % held.Length;
        }
    }
}

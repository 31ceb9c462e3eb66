using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// The analog side of the rig: the qubits' records as they reach the digitizer, normalised and in the stream's order.
/// </summary>
internal sealed class ShotSignal
{
    // 12 MB of records.
    private const int MaxTicksAhead = 1 << 14;
    private readonly SignalChain? chain;
    private readonly SetupFaults setupFaults;

    // Where in a tick of the engine or the chain each column comes from.
    private readonly int[] sources;
    private readonly bool reordered;
    private readonly float[] records, samples;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public ShotSignal(RigSettings settings)
    {
        Engine = settings.Model.CreateEngine(settings.Seed, (int)Math.Min(settings.StorageTicks ?? 0, MaxTicksAhead));
        chain = settings.Defects.Any ? new SignalChain(settings) : null;
        setupFaults = new SetupFaults(settings);
        int[] SourcesOf(int channel) => settings.Defects.IqAngle is null ? [channel] : [channel, 4 + channel];
        sources = [.. settings.Channels.SelectMany(SourcesOf)];
        reordered = !sources.SequenceEqual(sources.Order());
        samples = new float[settings.BlockTicks * Columns];
        records = chain is null ? samples : new float[settings.BlockTicks * 4];
    }

    public IShotEngine Engine { get; }

    /// <summary>The samples in one tick.</summary>
    public int Columns => sources.Length;

    public void Begin(ulong shot, ShotFault fault = default)
    {
        // A digitizer that is not armed again hands over its first capture.
        shot = fault.Kind == FaultKind.IdenticalShot ? 0 : shot;
        setupFaults.Begin(shot, fault, Engine);
        Engine.Begin(shot);
        chain?.Begin(shot);
    }

    /// <summary>Turns X12 and X34 off.</summary>
    public void StartReadout()
    {
        if (!setupFaults.SkipsReadout)
        {
            Engine.StartReadout();
        }
    }

    /// <summary>The next ticks, a block of them at most, interleaved. They are valid until the next call.</summary>
    public Span<float> Next(int ticks)
    {
        var block = samples.AsSpan(0, ticks * Columns);
        long first = Engine.Tick;
        Engine.Fill(records.AsSpan(0, ticks * 4));
        setupFaults.Alter(first, records.AsSpan(0, ticks * 4));
        chain?.Apply(records.AsSpan(0, ticks * 4), block);
        if (reordered)
        {
            Reorder(block);
        }

        setupFaults.Rearrange(first, block, Columns);
        return block;
    }

    private void Reorder(Span<float> block)
    {
        Span<float> tick = stackalloc float[Columns];
        for (int start = 0; start < block.Length; start += Columns)
        {
            block.Slice(start, Columns).CopyTo(tick);
            for (int column = 0; column < Columns; column++)
            {
                block[start + column] = tick[sources[column]];
            }
        }
    }
}

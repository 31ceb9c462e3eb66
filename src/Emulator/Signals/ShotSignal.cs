using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// The analog side of the rig: the qubits' records as they reach the digitizer, normalised and in the stream's order.
/// </summary>
internal sealed class ShotSignal
{
    // 12 MB of records for four qubits. Nine take up to 100 MB, since their later ticks are some 13 times slower to make.
    private const int MaxTicksAhead = 1 << 14;
    private const int MaxTicksAheadIfCorrecting = 1 << 16;
    private readonly int channels;
    private readonly SignalChain? chain;
    private readonly SetupFaults setupFaults;

    // Where in a tick of the engine or the chain each column comes from.
    private readonly int[] sources;
    private readonly bool reordered;
    private readonly float[] records, samples;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public ShotSignal(RigSettings settings)
    {
        int mostAhead = settings.Code.Corrects ? MaxTicksAheadIfCorrecting : MaxTicksAhead;
        Engine = settings.Model.CreateEngine(settings.Seed, (int)Math.Min(settings.StorageTicks ?? 0, mostAhead));
        channels = settings.Code.ChannelCount;
        chain = settings.Defects.Any ? new SignalChain(settings) : null;
        setupFaults = new SetupFaults(settings);
        int[] SourcesOf(int channel) => settings.Defects.IqAngle is null ? [channel] : [channel, channels + channel];
        sources = [.. settings.Channels.SelectMany(SourcesOf)];
        reordered = !sources.SequenceEqual(sources.Order());
        samples = new float[settings.BlockTicks * Columns];
        records = chain is null ? samples : new float[settings.BlockTicks * channels];
    }

    public IShotEngine Engine { get; }

    /// <summary>The samples in one tick.</summary>
    public int Columns => sources.Length;

    public void Begin(ulong shot, ShotFault fault = default)
    {
        // A digitizer that is not armed again hands over its first capture.
        shot = fault.Kind == FaultKind.IdenticalShot ? 0 : shot;
        setupFaults.Begin(shot, fault, Engine);
        chain?.Begin(shot);
    }

    /// <summary>Turns the X channels off.</summary>
    public void StartReadout()
    {
        if (!setupFaults.SkipsReadout)
        {
            Engine.StartReadout();
        }
    }

    /// <summary>The next ticks, a block of them at most, interleaved. They are valid until the next call.</summary>
    /// <param name="ticks">How many.</param>
    /// <param name="pulses">Those to apply among them, in the order of time.</param>
    public Span<float> Next(int ticks, ReadOnlySpan<Pulse> pulses = default)
    {
        var block = samples.AsSpan(0, ticks * Columns);
        var made = records.AsSpan(0, ticks * channels);
        long first = Engine.Tick;
        Fill(made, pulses);
        setupFaults.Alter(first, made);
        chain?.Apply(made, block);
        if (reordered)
        {
            Reorder(block);
        }

        setupFaults.Rearrange(first, block, Columns);
        return block;
    }

    private void Fill(Span<float> rest, ReadOnlySpan<Pulse> pulses)
    {
        foreach (var pulse in pulses)
        {
            int before = channels * (int)((long)pulse.Tick - Engine.Tick);
            Engine.Fill(rest[..before]);
            Engine.Pulse(new PauliError(pulse.Pauli, pulse.Qubit));
            rest = rest[before..];
        }

        Engine.Fill(rest);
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

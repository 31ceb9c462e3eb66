using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>The analog side of the rig: the qubits' records as they reach the digitizer, normalised and in the stream's order.</summary>
internal sealed class ShotSignal
{
    private readonly int[] channels;
    private readonly bool reordered;
    private readonly float[] samples;

    /// <exception cref="ArgumentException">The physics is impossible. The message is fit for users.</exception>
    public ShotSignal(RigSettings settings)
    {
        Engine = settings.Model.CreateEngine(settings.Seed);
        channels = [.. settings.Channels];
        reordered = !channels.SequenceEqual(channels.Order());
        samples = new float[settings.BlockTicks * Columns];
    }

    public IShotEngine Engine { get; }

    /// <summary>The samples in one tick.</summary>
    public int Columns => channels.Length;

    public void Begin(ulong shot) => Engine.Begin(shot);

    /// <summary>The next ticks, a block of them at most, interleaved. They are valid until the next call.</summary>
    public Span<float> Next(int ticks)
    {
        var block = samples.AsSpan(0, ticks * Columns);
        Engine.Fill(block);
        if (reordered)
        {
            Reorder(block);
        }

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
                block[start + column] = tick[channels[column]];
            }
        }
    }
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>A steady level under white noise on each channel: the signals of operators that nothing disturbs.</summary>
internal sealed class WhiteLevels
{
    private const int Ticks = 4 * RandomLanes.Count;
    private readonly RandomLanes random = new();
    private readonly AlignedArray<Vector512<float>> made, levels, sizes;
    private readonly int channels;
    private int next;

    public WhiteLevels(MeasurementModel model, int channels)
    {
        this.channels = channels;
        made = new(channels * Ticks / RandomLanes.Count);
        levels = new(channels);
        sizes = new(channels);
        Span<float> size = Floats(sizes);
        for (int index = 0; index < size.Length; index++)
        {
            size[index] = (float)Math.Sqrt(model.TauM[index % channels] / model.TickPeriod);
        }
    }

    /// <summary>The channels that are on read +1, or −1 if they are negative too. The others read 0.</summary>
    public void Begin(SplitMix seeds, ChannelSet on, ChannelSet negative)
    {
        random.SeedAll(ref seeds);
        next = channels * Ticks;
        Span<float> level = Floats(levels);
        for (int index = 0; index < level.Length; index++)
        {
            int sign = negative.Contains(index % channels) ? -1 : 1;
            level[index] = on.Contains(index % channels) ? sign : 0;
        }
    }

    public void Fill(Span<float> samples)
    {
        while (!samples.IsEmpty)
        {
            if (next == channels * Ticks)
            {
                Make();
            }

            int count = Math.Min(samples.Length, channels * Ticks - next);
            Floats(made).Slice(next, count).CopyTo(samples);
            samples = samples[count..];
            next += count;
        }
    }

    private static Span<float> Floats(AlignedArray<Vector512<float>> vectors) =>
        MemoryMarshal.Cast<Vector512<float>, float>(vectors.Span);

    private void Make()
    {
        random.Fill(made.Span, []);
        for (var rest = made.Span; !rest.IsEmpty; rest = rest[channels..])
        {
            for (int index = 0; index < channels; index++)
            {
                rest[index] = Vector512.MultiplyAddEstimate(rest[index], sizes.Span[index], levels.Span[index]);
            }
        }

        next = 0;
    }
}

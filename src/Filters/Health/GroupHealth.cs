using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Filters.ChannelMask;

namespace SyndromeMonitor.Filters;

/// <summary>The present health window of one group of four channels. Channels are counted from the group's first.</summary>
internal struct GroupHealth(HealthLimits limits)
{
    private Moments window;
    private Vector128<float> clipped;
    private ChannelSet dropouts;

    // The latest whole window of a storage phase, for the status.
    private Moments lastWindow;
    private Vector128<float> lastClipped;

    public HealthLimits Limits { get; } = limits;

    /// <summary>The channels that are measured in this phase.</summary>
    public ChannelSet Channels { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginWindow()
    {
        window = new Moments();
        clipped = default;
        dropouts = default;
    }

    /// <summary>Whether these moments show that every sample is possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsSound(in Moments chunk)
    {
        // Minimum and maximum may drop a NaN. The sum of squares keeps it.
        var sound = Vector128.LessThanOrEqual(Vector128.MaxNative(chunk.High, -chunk.Low), Limits.LargestSample)
            & Vector128.Equals(chunk.Squares, chunk.Squares);
        return Channels.Except(Where(sound)).IsEmpty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddChunk(Signals ticks, in Moments chunk)
    {
        // Counting the samples on a rail takes a second pass, so it is done only where the noise looks cut off.
        var nearest = Vector128.MinNative((chunk.High * chunk.Count) - chunk.Sum, chunk.Sum - (chunk.Low * chunk.Count));
        var cutOff = Below(nearest * nearest, chunk.Scatter * Limits.CrestSquared) & Channels;
        if (!cutOff.IsEmpty)
        {
            CountClipped(ticks, chunk, cutOff);
        }

        dropouts |= Limits.Dropouts(ticks);
        window.Add(chunk);
    }

    /// <summary>Checks the window, or what there is of it: the fraction <paramref name="share"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly SignalFault CheckWindow(float share) => Limits.Check(window, clipped, dropouts, share, Channels);

    /// <summary>Keeps this window for <see cref="Level"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepLevels()
    {
        lastWindow.Sum = window.Sum;
        lastWindow.Squares = window.Squares;
        lastWindow.Count = window.Count;
        lastClipped = clipped;
    }

    public readonly ChannelLevel Level(int channel)
    {
        if (lastWindow.Count == 0)
        {
            return default;
        }

        float noise = MathF.Sqrt(Math.Max(0, lastWindow.Variance[channel]));
        return new ChannelLevel(lastWindow.Mean[channel], noise, lastClipped[channel] / lastWindow.Count);
    }

    private void CountClipped(Signals ticks, in Moments chunk, ChannelSet suspects)
    {
        while (!suspects.IsEmpty)
        {
            int channel = suspects.First;
            suspects = suspects.Except(ChannelSet.Of(channel));
            var bits = MemoryMarshal.Cast<float, int>(ticks[channel]);

            // Some sample is always the highest, and one the lowest.
            int count = bits.Count(chunk.High.AsInt32()[channel]) + bits.Count(chunk.Low.AsInt32()[channel]) - 2;
            clipped = clipped.WithElement(channel, clipped[channel] + Math.Clamp(count, 0, ticks.Length));
        }
    }
}

using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>
/// A slow mean of each channel, kept from shot to shot. With gauge qubits no stored signal has a mean, so this is the offset's
/// drift. It is updated only at the end of a healthy window, so neither a fault nor the size of the blocks can change it.
/// </summary>
internal sealed class OffsetTracker(double memoryTicks, int channels)
{
    private readonly VectorWidth width = VectorWidth.Auto.Resolve();
    private PerGroup<Moments> pending = ChannelGroups.NoMoments();
    private PerGroup<Vector128<float>> offsets;

    // The configured offset counts for little at first, since it may be hours old.
    private double seenTicks = memoryTicks / 16;

    /// <summary>In normalised units.</summary>
    public float Offset(int channel) => offsets[channel / ChannelGroups.Size][channel % ChannelGroups.Size];

    public void Add(Signals ticks) => pending.Add(ticks, channels, width);

    /// <summary>Ends a health window, and updates the offsets from it if it was healthy.</summary>
    public void Close(bool healthy)
    {
        int ticks = pending[0].Count;
        if (healthy && ticks > 0)
        {
            seenTicks = Math.Min(seenTicks + ticks, memoryTicks);
            for (int group = 0; group < ChannelGroups.CountFor(channels); group++)
            {
                offsets[group] += (pending[group].Mean - offsets[group]) * (float)Math.Min(1, ticks / seenTicks);
            }
        }

        Discard();
    }

    public void Discard()
    {
        for (int group = 0; group < ChannelGroups.CountFor(channels); group++)
        {
            pending[group] = new Moments();
        }
    }
}

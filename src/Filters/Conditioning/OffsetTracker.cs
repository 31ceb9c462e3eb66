using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>
/// A slow mean of each channel, kept from shot to shot. No stored signal has a mean, so this is the offset's drift.
/// It is updated only at the end of a healthy window, so neither a fault nor the size of the blocks can change it.
/// </summary>
internal sealed class OffsetTracker(double memoryTicks)
{
    private readonly VectorWidth width = VectorWidth.Auto.Resolve();
    private Moments pending = new();

    // The configured offset counts for little at first, since it may be hours old.
    private double seenTicks = memoryTicks / 16;

    /// <summary>In normalised units.</summary>
    public Vector128<float> Offset { get; private set; }

    public void Add(Signals ticks) => pending.Add(ticks, width);

    /// <summary>Ends a health window, and updates the offset from it if it was healthy.</summary>
    public void Close(bool healthy)
    {
        if (healthy && pending.Count > 0)
        {
            seenTicks = Math.Min(seenTicks + pending.Count, memoryTicks);
            Offset += (pending.Mean - Offset) * (float)Math.Min(1, pending.Count / seenTicks);
        }

        Discard();
    }

    public void Discard() => pending = new();
}

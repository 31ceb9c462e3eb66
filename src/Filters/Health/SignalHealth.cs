using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Filters.ChannelMask;

namespace SyndromeMonitor.Filters;

/// <summary>
/// Holds the latest normalised ticks and checks them. Ticks are counted off into chunks, and chunks into windows, from the start
/// of the phase, so that no finding depends on how the rig cuts its blocks.
/// </summary>
internal sealed class SignalHealth
{
    private const int History = 32;
    private readonly HealthLimits limits;
    private readonly VectorWidth width;
    private readonly int chunkTicks;

    // The present chunk, after the last ticks of the one before.
    private readonly Signals held = Signals.Allocate(4);
    private int filled;
    private bool hasHistory;
    private ChannelSet channels = ChannelSet.All;
    private Moments chunk = new();

    // The present window.
    private Moments window = new();
    private Vector128<float> clipped;
    private ChannelSet dropouts;
    private bool repeated;

    // The latest whole window of a storage phase, for the status.
    private Moments lastWindow;
    private Vector128<float> lastClipped;

    public SignalHealth(HealthLimits limits, double windowTicks, VectorWidth width)
    {
        this.limits = limits;
        this.width = width.Resolve();
        windowTicks = Math.Clamp(windowTicks, 64, 1 << 20);
        chunkTicks = Math.Min(Signals.MaxChunk, (int)Math.Ceiling(windowTicks / 64) * 64);
        WindowTicks = chunkTicks * Math.Max(1, (int)Math.Round(windowTicks / chunkTicks));
    }

    public int WindowTicks { get; }

    /// <summary>Null where the evidence checks are off.</summary>
    public RepeatFinder? Repeats { get; init; }

    /// <summary>How many more ticks the present chunk takes.</summary>
    public int Room => chunkTicks - filled;

    /// <summary>The moments of the present chunk, to which whoever fills <see cref="Next"/> adds those ticks.</summary>
    public ref Moments Chunk => ref chunk;

    private bool IsReadout
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => channels.Bits == ChannelSet.ZPair.Bits;
    }

    public void Begin(bool readout)
    {
        channels = readout ? ChannelSet.ZPair : ChannelSet.All;
        filled = 0;
        hasHistory = false;
        chunk = new Moments();
        BeginWindow();
        if (!readout)
        {
            Repeats?.BeginShot();
        }
    }

    /// <summary>Where the next ticks are to be put.</summary>
    public Signals Next(int count) => held.Slice(History + filled, count);

    /// <summary>Takes the ticks put in <see cref="Next"/>, and returns how many precede the first impossible sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Admit(Signals ticks, out SignalFault fault)
    {
        fault = default;

        // Minimum and maximum may drop a NaN. The sum of squares keeps it.
        var sound = Vector128.LessThanOrEqual(Vector128.MaxNative(chunk.High, -chunk.Low), limits.LargestSample)
            & Vector128.Equals(chunk.Squares, chunk.Squares);
        int count = channels.Except(Where(sound)).IsEmpty ? ticks.Length : FindImpossible(ticks, out fault);
        filled += count;
        return count;
    }

    /// <summary>Closes the chunk if it is full. True if that ended a window, which was then checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEndWindow(out SignalFault fault)
    {
        fault = default;
        if (filled < chunkTicks)
        {
            return false;
        }

        CloseChunk();
        if (window.Count < WindowTicks)
        {
            return false;
        }

        fault = CheckWindow(share: 1);
        if (fault.Found && CheckLatest() is { Cause: FaultCause.DeadChannel } stuck)
        {
            // A channel that stuck in mid-window looks like an offset or a rail over the whole of it.
            fault = stuck;
        }

        if (!IsReadout)
        {
            lastWindow.Sum = window.Sum;
            lastWindow.Squares = window.Squares;
            lastWindow.Count = window.Count;
            lastClipped = clipped;
        }

        BeginWindow();
        return true;
    }

    /// <summary>Checks what there is of the last window of a phase.</summary>
    public SignalFault CheckRest()
    {
        // A channel that stuck just before the end still makes the shot unsafe.
        var fault = filled > 0 || hasHistory ? CheckLatest() : default;
        if (filled > 0)
        {
            CloseChunk();
        }

        return fault.Found || window.Count == 0 ? fault : CheckWindow((float)window.Count / WindowTicks);
    }

    /// <summary>Looks for a fault behind an alarm that came <paramref name="ticksAgo"/> before the latest tick.</summary>
    /// <param name="ticksAgo">Counts back inside the present chunk.</param>
    /// <param name="loud">The channels that were louder than usual, even if within the limits.</param>
    public SignalFault CheckAlarm(int ticksAgo, out ChannelSet loud)
    {
        var few = Recent(filled - ticksAgo, HealthLimits.StuckTicks);
        loud = limits.Loud(few, 2);
        var fault = limits.CheckRecent(few);
        return fault.Found ? fault : limits.CheckRecent(Recent(filled - ticksAgo, History));
    }

    public ChannelLevel Level(int channel)
    {
        if (lastWindow.Count == 0)
        {
            return default;
        }

        float noise = MathF.Sqrt(Math.Max(0, lastWindow.Variance[channel]));
        return new ChannelLevel(lastWindow.Mean[channel], noise, lastClipped[channel] / lastWindow.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SignalFault CheckWindow(float share)
    {
        var fault = limits.Check(window, clipped, dropouts, share, channels);
        return fault.Found || !repeated ? fault : new SignalFault(FaultCause.RepeatedSamples);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private SignalFault CheckLatest() =>
        limits.Check(Recent(filled, HealthLimits.SurelyStuckTicks), clipped: default, dropouts: default, share: 0, channels);

    private Moments Recent(int end, int count)
    {
        count = Math.Min(count, hasHistory ? end + History : end);
        return Moments.Of(held.Slice(History + end - count, count), width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BeginWindow()
    {
        window = new Moments();
        clipped = default;
        dropouts = default;
        repeated = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseChunk()
    {
        // Counting the samples on a rail takes a second pass, so it is done only where the noise looks cut off.
        var nearest = Vector128.MinNative((chunk.High * chunk.Count) - chunk.Sum, chunk.Sum - (chunk.Low * chunk.Count));
        var cutOff = Below(nearest * nearest, chunk.Scatter * limits.CrestSquared) & channels;
        if (!cutOff.IsEmpty)
        {
            CountClipped(cutOff);
        }

        dropouts |= limits.Dropouts(held.Slice(History, filled));
        if (Repeats is not null)
        {
            int start = hasHistory ? 0 : History;
            repeated |= Repeats.Scan(held.Slice(start, History + filled - start), IsReadout);
        }

        window.Add(chunk);
        ref float first = ref held.Row(0);
        ref float last = ref Unsafe.Add(ref first, filled);
        KeepHistory(ref last, ref first, 0);
        KeepHistory(ref last, ref first, Signals.Stride);
        KeepHistory(ref last, ref first, 2 * Signals.Stride);
        KeepHistory(ref last, ref first, 3 * Signals.Stride);
        chunk = new Moments();
        filled = 0;
        hasHistory = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void KeepHistory(ref float from, ref float to, nuint row)
    {
        var early = Vector512.LoadUnsafe(ref from, row);
        var late = Vector512.LoadUnsafe(ref from, row + (History / 2));
        early.StoreUnsafe(ref to, row);
        late.StoreUnsafe(ref to, row + (History / 2));
    }

    private void CountClipped(ChannelSet suspects)
    {
        while (!suspects.IsEmpty)
        {
            int channel = suspects.First;
            suspects = suspects.Except(ChannelSet.Of(channel));
            var bits = MemoryMarshal.Cast<float, int>(held.Slice(History, filled)[channel]);

            // Some sample is always the highest, and one the lowest.
            int count = bits.Count(chunk.High.AsInt32()[channel]) + bits.Count(chunk.Low.AsInt32()[channel]) - 2;
            clipped = clipped.WithElement(channel, clipped[channel] + Math.Clamp(count, 0, filled));
        }
    }

    private int FindImpossible(Signals ticks, out SignalFault fault)
    {
        for (int n = 0; n < ticks.Length; n++)
        {
            for (int channel = channels.First; channel < 4; channel++)
            {
                float sample = ticks[channel][n];
                if (!(Math.Abs(sample) <= limits.LargestSample[channel]))
                {
                    fault = SignalFault.On(float.IsFinite(sample) ? FaultCause.OutOfRange : FaultCause.NotFinite, channel);
                    return n;
                }
            }
        }

        fault = default;
        return ticks.Length;
    }
}

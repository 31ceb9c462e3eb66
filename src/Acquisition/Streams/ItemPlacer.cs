using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// Turns GNU Radio's item offsets into byte positions. The header does not say what an item is: a whole tick from a sink
/// of vectors, or one sample from an interleaved stream. It shows in how far the offset moves for a frame's bytes. A gap
/// makes items look smaller, so any size below a tick must be seen twice, and frames are kept back until then.
/// </summary>
internal sealed class ItemPlacer(StreamSettings settings)
{
    private const int MaxKept = 8;
    private const int MaxWaitMs = 200;
    private readonly Queue<(ulong Offset, ReadOnlyMemory<byte> Samples)> kept = new(MaxKept + 1);
    private (ulong Offset, int Bytes)? previous;
    private long? silentSinceMs;
    private bool gaveUp;
    private int largestSeen;
    private int itemBytes;

    /// <summary>Takes a frame's samples. False if the offsets fit no size of item.</summary>
    public bool Add(ulong offset, ReadOnlyMemory<byte> samples)
    {
        if (previous is var (lastOffset, lastBytes) && offset > lastOffset && itemBytes == 0)
        {
            var (size, spare) = Math.DivRem((ulong)lastBytes, offset - lastOffset);
            bool fits = spare == 0 && IsItemSize(size);
            itemBytes = fits && ((int)size == settings.TickBytes || (int)size == largestSeen) ? (int)size : 0;
            largestSeen = fits ? Math.Max(largestSeen, (int)size) : largestSeen;
            if (size > (ulong)settings.TickBytes || (itemBytes == 0 && kept.Count == MaxKept))
            {
                Reset();
                return false;
            }
        }

        previous = (offset, samples.Length);
        silentSinceMs = null;
        gaveUp = false;
        if (kept.Count == MaxKept && itemBytes == 0)
        {
            Reset();
            return false;
        }

        kept.Enqueue((offset, itemBytes == 0 ? samples.ToArray() : samples));
        return true;
    }

    /// <summary>Only silence ends the wait: while the monitor itself is held up, the next frame may be queued.</summary>
    public void FoundNoFrame()
    {
        if (kept.Count > 0 && itemBytes == 0)
        {
            silentSinceMs ??= LinkClock.NowMs;
            gaveUp = LinkClock.NowMs - silentSinceMs > MaxWaitMs;
        }
    }

    public bool TryTake(out ulong position, out ReadOnlyMemory<byte> samples)
    {
        position = 0;
        samples = default;
        if (!kept.TryPeek(out var frame))
        {
            return false;
        }

        int size = gaveUp ? GuessItemBytes() : itemBytes;
        if (size == 0 && frame.Offset != 0)
        {
            return false;
        }

        kept.Dequeue();
        position = frame.Offset * (ulong)size;
        samples = frame.Samples;
        return true;
    }

    public void Reset()
    {
        kept.Clear();
        previous = null;
        largestSeen = 0;
        itemBytes = 0;
    }

    // Whole samples, of which a tick holds a whole number.
    private bool IsItemSize(ulong bytes) =>
        bytes > 0 && bytes % (ulong)settings.Type.Size() == 0 && (ulong)settings.TickBytes % bytes == 0;

    // For when no more frames come to settle it. A guess of whole ticks errs towards seeing a gap.
    private int GuessItemBytes() => largestSeen == settings.Type.Size() ? largestSeen : settings.TickBytes;
}

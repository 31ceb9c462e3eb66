using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>
/// A bounded queue of byte records from one writing thread to one reading thread. The writer never waits, locks, allocates
/// or wakes anyone, which a <c>Channel</c> cannot promise: it locks on every write. The reader polls.
/// </summary>
/// <remarks>
/// A record is an 8-byte header and its bytes, padded to 8, and never wraps. In a queue of 64 bytes whose writer stands at 48,
/// a record of 20 bytes needs 32: the last 16 are marked as skipped, and it goes to 0 once the reader has passed 32.
/// </remarks>
internal sealed class RecordQueue
{
    private const int HeaderBytes = 8;
    private const int Skip = -1;

    private readonly byte[] buffer;
    private Positions positions;

    public RecordQueue(int capacityBytes)
    {
        buffer = GC.AllocateUninitializedArray<byte>(capacityBytes & ~7, pinned: true);

        // Touches every page now, so that the writer meets no page fault later.
        buffer.AsSpan().Clear();
    }

    /// <summary>The fraction in use, as the writer sees it.</summary>
    public double Fill => (double)(positions.Reserved - Volatile.Read(ref positions.Read)) / buffer.Length;

    /// <summary>Takes room for a record. It may be filled in until <see cref="Publish"/>.</summary>
    public bool TryReserve(int kind, int length, out Span<byte> record)
    {
        int size = Size(length);
        int at = (int)(positions.Reserved % buffer.Length);
        int skipped = at + size > buffer.Length ? buffer.Length - at : 0;
        if (positions.Reserved + skipped + size - Volatile.Read(ref positions.Read) > buffer.Length)
        {
            record = default;
            return false;
        }

        if (skipped > 0)
        {
            HeaderAt(at) = (0, Skip);
            at = 0;
        }

        HeaderAt(at) = (kind, length);
        positions.Reserved += skipped + size;
        record = buffer.AsSpan(at + HeaderBytes, length);
        return true;
    }

    /// <summary>Shows the reader all that was reserved.</summary>
    public void Publish() => Volatile.Write(ref positions.Published, positions.Reserved);

    /// <summary>Reserves, fills and publishes a record of one value.</summary>
    public bool TryPost<T>(int kind, in T value)
        where T : unmanaged
    {
        if (!TryReserve(kind, Unsafe.SizeOf<T>(), out var record))
        {
            return false;
        }

        MemoryMarshal.Write(record, in value);
        Publish();
        return true;
    }

    /// <summary>The oldest record, which stays valid until <see cref="Release"/>.</summary>
    public bool TryPeek(out int kind, out ReadOnlySpan<byte> record)
    {
        while (positions.Read != Volatile.Read(ref positions.Published))
        {
            int at = (int)(positions.Read % buffer.Length);
            (kind, int length) = HeaderAt(at);
            if (length != Skip)
            {
                record = buffer.AsSpan(at + HeaderBytes, length);
                return true;
            }

            Volatile.Write(ref positions.Read, positions.Read + buffer.Length - at);
        }

        kind = 0;
        record = default;
        return false;
    }

    public void Release() =>
        Volatile.Write(ref positions.Read, positions.Read + Size(HeaderAt((int)(positions.Read % buffer.Length)).Length));

    private static int Size(int length) => HeaderBytes + ((length + 7) & ~7);

    private ref (int Kind, int Length) HeaderAt(int at) => ref Unsafe.As<byte, (int, int)>(ref buffer[at]);

    // Each thread's counters have a cache line to themselves.
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Positions
    {
        [FieldOffset(64)]
        public long Reserved;

        [FieldOffset(72)]
        public long Published;

        [FieldOffset(192)]
        public long Read;
    }
}

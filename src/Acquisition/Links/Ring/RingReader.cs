using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>The reading end of one queue. It keeps its own count, and checks all that it takes from the file.</summary>
internal sealed unsafe class RingReader : IInput
{
    private const int MaxPrefetchedBytes = 2048;
    private readonly RingFile file;
    private readonly QueueCounts* counts;
    private readonly int start;
    private readonly ulong capacity;

    // Counts of bytes: what was read, what the writer has been told of that, and what it was last seen to have written.
    private ulong read, released, written;
    private ulong offset;

    public RingReader(RingFile file, QueueCounts* counts, int start, int capacity, ulong position)
    {
        this.file = file;
        this.counts = counts;
        this.start = start;
        this.capacity = (ulong)capacity;
        written = position;
        read = position;
        offset = read % this.capacity;
        IsDamaged = offset % RecordHead.Alignment != 0;
        Release();
    }

    /// <summary>Once true, nothing more is read.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>Whether the count that only this end writes is as it left it.</summary>
    public bool IsIntact => !IsDamaged && Volatile.Read(ref counts->Read) == released;

    public long BacklogBytes => IsDamaged ? 0 : (long)Math.Min(Volatile.Read(ref counts->Written) - read, capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsReadable() => Volatile.Read(ref counts->Written) != read;

    public void Sleep(TimeSpan timeout)
    {
        Interlocked.Exchange(ref counts->Sleeping, 1);
        if (!IsReadable())
        {
            Linux.SleepOn(&counts->Sleeping, timeout);
        }

        Volatile.Write(ref counts->Sleeping, 0);
    }

    /// <summary>Gives the next frame where it lies, and lets the writer have the last one's room.</summary>
    public bool TryRead(out ReadOnlyMemory<byte> frame, out uint session)
    {
        Release();
        while (!IsDamaged && (read != written || Refill()))
        {
            var head = Unsafe.Read<RecordHead>(file.Start + start + offset);
            bool skips = head.Size == RecordHead.Skip;
            ulong room = skips ? capacity - offset : RecordHead.RoomFor(head.Size);
            if (head.Position != read || room > written - read || room > capacity - offset)
            {
                IsDamaged = true;
                break;
            }

            int frameStart = start + (int)offset + RecordHead.Bytes;
            read += room;
            offset = offset + room == capacity ? 0 : offset + room;
            if (!skips)
            {
                frame = file.Slice(frameStart, (int)head.Size);
                session = head.Session;
                return true;
            }

            Release();
        }

        frame = default;
        session = 0;
        return false;
    }

    private void Release()
    {
        if (released != read)
        {
            released = read;
            Volatile.Write(ref counts->Read, read);
        }
    }

    private bool Refill()
    {
        written = Volatile.Read(ref counts->Written);
        IsDamaged = written - read > capacity;

        // The lines are in the writer's cache, and asking for them together takes no longer than asking for one.
        ulong bytes = Math.Min(Math.Min(written - read, capacity - offset), MaxPrefetchedBytes);
        for (ulong line = 0; Sse.IsSupported && line < bytes; line += RecordHead.Alignment)
        {
            Sse.Prefetch0(file.Start + start + offset + line);
        }

        return written != read && !IsDamaged;
    }
}

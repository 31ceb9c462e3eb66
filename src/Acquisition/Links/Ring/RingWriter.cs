using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>The writing end of one queue. A record counts only once it is whole, so the writer may die at any point.</summary>
internal sealed unsafe class RingWriter
{
    private readonly byte* bytes;
    private readonly QueueCounts* counts;
    private readonly ulong capacity;
    private ulong written, read;

    /// <summary>Goes on after whatever has been written so far.</summary>
    public RingWriter(RingFile file, QueueCounts* counts, int start, int capacity)
    {
        bytes = file.Start + start;
        this.counts = counts;
        this.capacity = (ulong)capacity;
        written = Volatile.Read(ref counts->Written);
        IsDamaged = written % RecordHead.Alignment != 0;
        Refresh();
    }

    /// <summary>Once true, nothing more is written.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>Whether both counts are possible.</summary>
    public bool CheckIntact()
    {
        Refresh();
        return !IsDamaged && Volatile.Read(ref counts->Written) == written;
    }

    /// <summary>False if there is no room now.</summary>
    public bool TryWrite(ReadOnlySpan<byte> frame, uint session)
    {
        ulong room = RecordHead.RoomFor((ulong)frame.Length);
        ulong offset = written % capacity;
        if (room > capacity - offset)
        {
            if (!HasRoom(capacity - offset))
            {
                return false;
            }

            Publish(offset, new RecordHead(RecordHead.Skip, session, written), capacity - offset);
            offset = 0;
        }

        if (!HasRoom(room))
        {
            return false;
        }

        frame.CopyTo(new Span<byte>(bytes + offset + RecordHead.Bytes, frame.Length));
        Publish(offset, new RecordHead((uint)frame.Length, session, written), room);
        return true;
    }

    // The reader's count is in the reader's cache, so it is fetched only when the last one seen will not do.
    private bool HasRoom(ulong room)
    {
        if (written - read + room > capacity)
        {
            Refresh();
        }

        return !IsDamaged && written - read + room <= capacity;
    }

    private void Refresh()
    {
        read = Volatile.Read(ref counts->Read);
        IsDamaged |= written - read > capacity;
    }

    private void Publish(ulong offset, RecordHead head, ulong room)
    {
        Unsafe.Write(bytes + offset, head);
        written += room;
        Interlocked.Exchange(ref counts->Written, written);
        if (Volatile.Read(ref counts->Sleeping) != 0)
        {
            Volatile.Write(ref counts->Sleeping, 0);
            Linux.Wake(&counts->Sleeping);
        }
    }
}

using System.Collections.Concurrent;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>A bounded queue of link events. Any thread may add, and looking into an empty one takes no lock.</summary>
internal sealed class EventQueue
{
    private const int Capacity = 256;
    private readonly ConcurrentQueue<LinkEvent> events = new();
    private int count;
    private long lost;

    public EventQueue()
    {
        // The queue keeps its last and largest segment, so it never has to grow on the detection thread.
        for (int i = 0; i < 4 * Capacity; i++)
        {
            events.Enqueue(default);
        }

        while (events.TryDequeue(out _))
        {
        }
    }

    public bool IsEmpty => Volatile.Read(ref count) == 0;

    public long Lost => Interlocked.Read(ref lost);

    public void Add(in LinkEvent linkEvent)
    {
        // Room is kept for those that end a shot. The monitor takes each before its next frame, so it never loses one.
        if (Volatile.Read(ref count) >= (linkEvent.Cause == FaultCause.None ? Capacity : 2 * Capacity))
        {
            Interlocked.Increment(ref lost);
            return;
        }

        events.Enqueue(linkEvent);
        Interlocked.Increment(ref count);
    }

    public bool TryTake(out LinkEvent linkEvent)
    {
        linkEvent = default;
        if (IsEmpty || !events.TryDequeue(out linkEvent))
        {
            return false;
        }

        Interlocked.Decrement(ref count);
        return true;
    }
}

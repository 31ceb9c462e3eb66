namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>
/// The newest value from one writer, who never waits. A reader who caught it in mid-write tries again (a seqlock).
/// </summary>
internal sealed class Latest<T>
    where T : unmanaged
{
    private T value;
    private long version;

    public void Write(in T next)
    {
        Interlocked.Increment(ref version);
        value = next;
        Interlocked.Increment(ref version);
    }

    public T Read()
    {
        for (var wait = default(SpinWait); ; wait.SpinOnce())
        {
            long before = Volatile.Read(ref version);
            T copy = value;
            Interlocked.MemoryBarrier();
            if (before % 2 == 0 && before == Volatile.Read(ref version))
            {
                return copy;
            }
        }
    }
}

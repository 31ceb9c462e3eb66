using SyndromeMonitor.Pipeline.Queues;

namespace SyndromeMonitor.Pipeline.Tests.Queues;

public sealed class RecordQueueTests
{
    [Fact]
    public void A_record_that_does_not_fit_at_the_end_waits_for_room_at_the_start()
    {
        var queue = new RecordQueue(64);
        Assert.True(queue.TryReserve(1, 16, out _) && queue.TryReserve(2, 16, out _));
        Assert.False(queue.TryPeek(out _, out _));
        queue.Publish();

        Assert.True(queue.TryPeek(out _, out _));
        queue.Release();
        Assert.False(queue.TryReserve(3, 20, out _));
        queue.Release();
        Assert.True(queue.TryReserve(3, 20, out _));
        queue.Publish();

        Assert.True(queue.TryPeek(out int kind, out var record));
        Assert.Equal((3, 20), (kind, record.Length));
    }

    [Fact]
    public void Records_cross_threads_whole_and_in_order()
    {
        const int Records = 100_000;
        var queue = new RecordQueue(256 << 10);
        var writer = new Thread(() =>
        {
            for (int i = 0; i < Records; i++)
            {
                Span<byte> record;
                while (!queue.TryReserve(i, i * 7 % 101, out record))
                {
                    Thread.Sleep(1);
                }

                record.Fill((byte)i);
                queue.Publish();
            }
        })
        { IsBackground = true };
        writer.Start();

        for (int i = 0; i < Records; i++, queue.Release())
        {
            LiveBench.Until(() => queue.TryPeek(out _, out _));
            queue.TryPeek(out int kind, out var record);
            Assert.True(kind == i && record.Length == i * 7 % 101 && !record.ContainsAnyExcept((byte)i));
        }
    }
}

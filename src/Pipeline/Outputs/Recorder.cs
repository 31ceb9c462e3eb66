using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>Where and what to record.</summary>
/// <param name="Path">The name to show.</param>
/// <param name="Open">Makes the file. It is called once the sockets are open, so that a failed start leaves none behind.</param>
/// <param name="Configuration">The complete configuration, as TOML.</param>
internal sealed record RecordingOptions(string Path, Func<Stream> Open, string Configuration)
{
    public const int DefaultQueueBytes = 40 << 20;

    /// <summary>What the disk may fall behind by.</summary>
    public int QueueBytes { get; init; } = DefaultQueueBytes;
}

/// <summary>Takes records from the hot thread, which never waits for it, and writes them on a thread of its own.</summary>
internal sealed class Recorder : IDisposable
{
    private const int BatchBytes = 1 << 20;
    private const double RetrySeconds = 1;

    private readonly string path;
    private readonly RunClock clock;
    private readonly RecordQueue queue;
    private readonly RecordingWriter writer;
    private readonly Worker worker;
    private readonly ArrayBufferWriter<byte> scratch = new(1024);
    private long sequence, refused, taken, failed;
    private bool overflowed;
    private double retryTime;

    public Recorder(RecordingOptions options, RunClock clock, Action<Exception> fail)
    {
        path = options.Path;
        this.clock = clock;
        queue = new RecordQueue(options.QueueBytes);
        writer = new RecordingWriter(options.Open(), options.Configuration, clock.Started);
        worker = new Worker("recorder", Drain, Close, fail, periodMs: 20);
    }

    public long Lost => Volatile.Read(ref refused) + Volatile.Read(ref failed);

    /// <summary>The system's reason for the latest failed write.</summary>
    public string? Failure { get; private set; }

    public RecordingStatus Status => new(path, writer.StoredRecords, writer.StoredBytes);

    /// <summary>
    /// Takes a place in the order of records. The bytes can follow once the commands that they cause are on their way.
    /// </summary>
    public bool TryReserve(RecordKind kind, int length, long timestamp, out Span<byte> payload)
    {
        var stamp = new Stamp(++sequence, timestamp);

        // One long hole spoils fewer shots than many short ones, so wait for the queue to recover.
        if ((overflowed && queue.Fill > 0.5) || !queue.TryReserve((int)kind, Unsafe.SizeOf<Stamp>() + length, out payload))
        {
            overflowed = true;
            refused++;
            payload = default;
            return false;
        }

        overflowed = false;
        MemoryMarshal.Write(payload, in stamp);
        payload = payload[Unsafe.SizeOf<Stamp>()..];
        return true;
    }

    public void Add(RecordKind kind, ReadOnlySpan<byte> bytes, long timestamp)
    {
        if (TryReserve(kind, bytes.Length, timestamp, out var payload))
        {
            bytes.CopyTo(payload);
        }
    }

    public void Add(in Command command, long timestamp)
    {
        scratch.ResetWrittenCount();
        CommandCodec.Write(command, scratch);
        Add(RecordKind.Command, scratch.WrittenSpan, timestamp);
    }

    /// <summary>Lets the writing thread have all that was added and reserved.</summary>
    public void Publish() => queue.Publish();

    /// <summary>Once the hot thread has ended. What a stuck disk never took counts as lost.</summary>
    public void Dispose()
    {
        worker.Stop(() => Volatile.Read(ref taken));
        refused = sequence - writer.StoredRecords - failed;
    }

    private void Drain()
    {
        // The first pass stores the head of the file, even with nothing queued.
        while (queue.TryPeek(out _, out _) || (writer.StoredBytes == 0 && clock.Now >= retryTime))
        {
            bool writing = clock.Now >= retryTime;
            for (int bytes = 0; bytes < BatchBytes && queue.TryPeek(out int kind, out var record); taken++)
            {
                if (writing)
                {
                    var stamp = MemoryMarshal.Read<Stamp>(record);
                    writer.Append(
                        (RecordKind)kind, stamp.Sequence, clock.Nanoseconds(stamp.Timestamp), record[Unsafe.SizeOf<Stamp>()..]);
                }

                bytes += record.Length;
                queue.Release();
            }

            if (writing && writer.Flush() is { } failure)
            {
                Failure = failure;
                retryTime = clock.Now + RetrySeconds;
            }

            Volatile.Write(ref failed, taken - writer.StoredRecords);
        }
    }

    private void Close()
    {
        writer.AppendEnd(sequence + 1, clock.Nanoseconds(RunClock.Timestamp));
        Failure = writer.Flush() ?? Failure;
        writer.Dispose();
    }

    private readonly record struct Stamp(long Sequence, long Timestamp);
}

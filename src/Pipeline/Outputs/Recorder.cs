using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Outputs;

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

    // The hot thread's: the records that were offered, and those that found the queue full.
    private readonly ArrayBufferWriter<byte> encodedCommand = new(1024);
    private readonly ArrayBufferWriter<byte> encodedBlock = new(ShotCutter.MaxBlockBytes + 256);
    private long sequence, refused;
    private bool overflowed;

    // The writing thread's: the records that it took from the queue, and those that the disk did not store.
    private long taken, failed;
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
    /// Takes a frame's place in the order of records, so that its bytes can follow once its commands are on their way.
    /// </summary>
    /// <returns>The room for <see cref="PublishFrame"/>. It is empty if the queue is full.</returns>
    public Span<byte> ReserveFrame(int length, long timestamp) => Reserve(RecordKind.Frame, length, timestamp);

    public void PublishFrame(ReadOnlySpan<byte> frame, Span<byte> room)
    {
        frame[..room.Length].CopyTo(room);
        queue.Publish();
    }

    /// <summary>The frame that a rig would have sent for a block of a stream. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(in Block block)
    {
        encodedBlock.ResetWrittenCount();
        BlockCodec.Write(block, encodedBlock);
        return encodedBlock.WrittenSpan;
    }

    public void Add(RecordKind kind, ReadOnlySpan<byte> bytes, long timestamp)
    {
        var room = Reserve(kind, bytes.Length, timestamp);
        bytes[..room.Length].CopyTo(room);
    }

    public void Add(in Command command, long timestamp)
    {
        encodedCommand.ResetWrittenCount();
        CommandCodec.Write(command, encodedCommand);
        Add(RecordKind.Command, encodedCommand.WrittenSpan, timestamp);
    }

    /// <summary>Lets the writing thread have all that was added and reserved.</summary>
    public void Publish() => queue.Publish();

    /// <summary>Once the hot thread has ended. What a stuck disk never took counts as lost.</summary>
    public void Dispose()
    {
        worker.Stop(() => Volatile.Read(ref taken));
        refused = sequence - writer.StoredRecords - failed;
    }

    private Span<byte> Reserve(RecordKind kind, int length, long timestamp)
    {
        var stamp = new Stamp(++sequence, timestamp);

        // One long hole loses fewer shots than many short ones, so wait for the queue to recover.
        if ((overflowed && queue.Fill > 0.5) || !queue.TryReserve((int)kind, Unsafe.SizeOf<Stamp>() + length, out var record))
        {
            overflowed = true;
            refused++;
            return default;
        }

        overflowed = false;
        MemoryMarshal.Write(record, in stamp);
        return record[Unsafe.SizeOf<Stamp>()..];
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

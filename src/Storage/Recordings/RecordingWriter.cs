using System.Diagnostics;
using System.IO.Pipelines;
using System.Text;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>Writes a .smr file from one thread, without allocating, and marks whatever is missing from it.</summary>
internal sealed class RecordingWriter : IDisposable
{
    private const int SegmentBytes = 2 << 20;
    private const string SlowDisk = "the disk was too slow";

    private readonly BatchStream file;
    private readonly PipeWriter pipe;
    private readonly byte[] configuration;
    private readonly DateTimeOffset started;
    private long nextSequence;
    private long storedSequence;
    private long batchRecords;
    private string holeCause = SlowDisk;

    public RecordingWriter(Stream stream, string configuration, DateTimeOffset started)
    {
        file = new BatchStream(stream);
        pipe = PipeWriter.Create(file, new StreamPipeWriterOptions(minimumBufferSize: SegmentBytes));
        this.configuration = Encoding.UTF8.GetBytes(configuration);
        this.started = started;
    }

    /// <summary>How many of the appended records are in the file.</summary>
    public long StoredRecords { get; private set; }

    public long StoredBytes => file.StoredBytes;

    /// <summary>Adds a record to the batch. Sequence numbers start at 1, and a jump in them becomes a hole.</summary>
    public void Append(RecordKind kind, long sequence, long nanoseconds, ReadOnlySpan<byte> payload)
    {
        Begin();
        if (sequence != nextSequence)
        {
            Write(RecordKind.Hole, sequence - 1, nanoseconds, Encoding.UTF8.GetBytes(holeCause));
            holeCause = SlowDisk;
        }

        Write(kind, sequence, nanoseconds, payload);
        batchRecords += kind == RecordKind.End ? 0 : 1;
    }

    public void AppendEnd(long sequence, long nanoseconds) => Append(RecordKind.End, sequence, nanoseconds, configuration);

    /// <summary>Hands the batch to the system, where it outlives this process.</summary>
    /// <returns>Null, or why the batch is lost. Later batches may be tried.</returns>
    public string? Flush()
    {
        Begin();
        var flush = pipe.FlushAsync();
        Debug.Assert(flush.IsCompleted, "BatchStream writes synchronously.");
        flush.GetAwaiter().GetResult();

        string? failure = file.Commit();
        if (failure is null)
        {
            storedSequence = nextSequence;
            StoredRecords += batchRecords;
        }
        else
        {
            nextSequence = storedSequence;
            holeCause = $"writing failed ({failure})";
        }

        batchRecords = 0;
        return failure;
    }

    public void Dispose() => pipe.Complete();

    // On a disk that is full from the start, the head of the file waits for room too.
    private void Begin()
    {
        if (nextSequence == 0)
        {
            RecordingFormat.WriteFileHeader(pipe.GetSpan(RecordingFormat.FileHeaderBytes), started);
            pipe.Advance(RecordingFormat.FileHeaderBytes);
            Write(RecordKind.Configuration, 0, 0, configuration);
        }
    }

    private void Write(RecordKind kind, long sequence, long nanoseconds, ReadOnlySpan<byte> payload)
    {
        var header = new RecordHeader(kind, sequence, nanoseconds, payload.Length);
        var bytes = pipe.GetSpan(header.RecordBytes)[..header.RecordBytes];
        header.Write(bytes);
        payload.CopyTo(bytes[RecordingFormat.RecordHeaderBytes..]);
        RecordingFormat.WriteChecksum(bytes[RecordingFormat.RecordHeaderBytes..]);
        pipe.Advance(bytes.Length);
        nextSequence = sequence + 1;
    }
}

using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using SyndromeMonitor.Acquisition.Recordings;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>Writes verdicts as JSON lines, on a thread of its own.</summary>
internal sealed class VerdictFile : IDisposable
{
    private const int QueueBytes = 4 << 20, BatchBytes = 32 << 10;

    private readonly RecordQueue queue = new(QueueBytes);
    private readonly ArrayBufferWriter<byte> batch = new(2 * BatchBytes);
    private readonly BatchStream file;
    private readonly Worker worker;
    private long offered, stored, refused, failed;

    public VerdictFile(Stream stream, Action<Exception> fail)
    {
        var json = new Utf8JsonWriter(batch);
        file = new BatchStream(stream);
        worker = new Worker("verdicts", () => Drain(json), file.Dispose, fail);
    }

    public long Lost => Volatile.Read(ref refused) + Volatile.Read(ref failed);

    /// <summary>The system's reason for the latest failed write.</summary>
    public string? Failure { get; private set; }

    /// <summary>For the hot thread.</summary>
    public void Post(in Command verdict)
    {
        offered++;
        refused += queue.TryPost(0, verdict) ? 0 : 1;
    }

    public void Dispose()
    {
        worker.Stop(() => Volatile.Read(ref stored));
        refused = offered - stored - failed;
    }

    private void Drain(Utf8JsonWriter json)
    {
        while (queue.TryPeek(out _, out _))
        {
            int lines = 0;
            for (; batch.WrittenCount < BatchBytes && queue.TryPeek(out _, out var record); lines++)
            {
                json.WriteStartObject();
                CommandJson.Write(MemoryMarshal.Read<Command>(record), json);
                json.WriteEndObject();
                json.Flush();
                json.Reset();
                batch.Write("\n"u8);
                queue.Release();
            }

            file.Write(batch.WrittenSpan);
            batch.ResetWrittenCount();
            string? failure = file.Commit();
            Failure = failure ?? Failure;
            Interlocked.Add(ref failure is null ? ref stored : ref failed, lines);
        }
    }
}

using System.Runtime.InteropServices;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>Writes verdicts as JSON lines, on a thread of its own.</summary>
internal sealed class VerdictFile : IDisposable
{
    private const int QueueBytes = 4 << 20;
    private const int BatchLines = 256;

    private readonly RecordQueue queue = new(QueueBytes);
    private readonly BatchStream file;
    private readonly Worker worker;
    private long offered, stored, refused, failed;

    public VerdictFile(Stream stream, Action<Exception> fail)
    {
        file = new BatchStream(stream);
        var lines = new VerdictLines(file);
        worker = new Worker("verdicts", () => Drain(lines), file.Dispose, fail, periodMs: 20);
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

    private void Drain(VerdictLines lines)
    {
        while (queue.TryPeek(out _, out _))
        {
            int count = 0;
            for (; count < BatchLines && queue.TryPeek(out _, out var record); count++)
            {
                lines.Write(MemoryMarshal.Read<Command>(record));
                queue.Release();
            }

            lines.Flush();
            string? failure = file.Commit();
            Failure = failure ?? Failure;
            Interlocked.Add(ref failure is null ? ref stored : ref failed, count);
        }
    }
}

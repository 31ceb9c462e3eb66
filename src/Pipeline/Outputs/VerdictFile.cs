using System.Runtime.InteropServices;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>Writes a table of verdicts or of corrections, on a thread of its own.</summary>
internal sealed class VerdictFile : IDisposable
{
    private const int QueueBytes = 4 << 20;
    private const int BatchLines = 256;

    private readonly RecordQueue queue = new(QueueBytes);
    private readonly BatchStream file;
    private readonly Worker worker;
    private readonly double samplePeriod;
    private long offered, stored, refused, failed;
    private bool needsHeader;

    /// <summary>A stream that stands past its start goes on with the table that it holds.</summary>
    public VerdictFile(Stream stream, VerdictForm form, VerdictColumn[] columns, double samplePeriod, Action<Exception> fail)
    {
        this.samplePeriod = samplePeriod;
        needsHeader = form == VerdictForm.Csv && !(stream.CanSeek && stream.Position > 0);
        file = new BatchStream(stream);
        var lines = new VerdictLines(file, form, columns);
        worker = new Worker("verdicts", () => Drain(lines), file.Dispose, fail, periodMs: 20);
    }

    public long Lost => Volatile.Read(ref refused) + Volatile.Read(ref failed);

    /// <summary>The system's reason for the latest failed write.</summary>
    public string? Failure { get; private set; }

    /// <summary>For the hot thread.</summary>
    /// <param name="command">The row.</param>
    /// <param name="corrections">How many its shot has got.</param>
    public void Post(in Command command, int corrections)
    {
        offered++;
        refused += queue.TryPost(0, new VerdictRow(command, samplePeriod, corrections)) ? 0 : 1;
    }

    public void Dispose()
    {
        worker.Stop(() => Volatile.Read(ref stored));
        refused = offered - stored - failed;
    }

    private void Drain(VerdictLines lines)
    {
        for (bool due = needsHeader; due || queue.TryPeek(out _, out _); due = false)
        {
            WriteBatch(lines);
        }
    }

    // The header goes with every batch until one is stored, so that a disk that was full leaves no table without it.
    private void WriteBatch(VerdictLines lines)
    {
        if (needsHeader)
        {
            lines.WriteHeader();
        }

        int count = 0;
        for (; count < BatchLines && queue.TryPeek(out _, out var record); count++)
        {
            lines.Write(MemoryMarshal.Read<VerdictRow>(record));
            queue.Release();
        }

        lines.Flush();
        string? failure = file.Commit();
        needsHeader &= failure is not null;
        Failure = failure ?? Failure;
        Interlocked.Add(ref failure is null ? ref stored : ref failed, count);
    }
}

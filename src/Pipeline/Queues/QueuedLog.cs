using System.Threading.Channels;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>Feeds a log through a bounded channel, so that a stuck terminal or log file holds nothing else up.</summary>
internal sealed class QueuedLog : ILogEventSink
{
    public const int Capacity = 1024;

    private readonly Channel<LogEvent> lines = System.Threading.Channels.Channel.CreateBounded<LogEvent>(Capacity);
    private readonly ILogger target;
    private readonly Worker worker;
    private long written, lost, reportedLost;

    public QueuedLog(ILogger target, Action<Exception> fail)
    {
        this.target = target;
        Log = new LoggerConfiguration().MinimumLevel.Debug().WriteTo.Sink(this).CreateLogger();
        worker = new Worker("log", Drain, () => { }, fail, periodMs: 200);
    }

    public ILogger Log { get; }

    public long Lost => Volatile.Read(ref lost);

    public void Emit(LogEvent logEvent)
    {
        if (!lines.Writer.TryWrite(logEvent))
        {
            Interlocked.Increment(ref lost);
        }
    }

    public void Stop() => worker.Stop(() => Volatile.Read(ref written));

    private void Drain()
    {
        for (; lines.Reader.TryRead(out var line); written++)
        {
            target.Write(line);
        }

        if (Lost is var total && total > reportedLost)
        {
            target.Warning("{Count} log lines were dropped, because the log could not keep up.", total - reportedLost);
            reportedLost = total;
        }
    }
}

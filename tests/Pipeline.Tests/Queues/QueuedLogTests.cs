using Serilog;
using Serilog.Core;
using Serilog.Events;
using SyndromeMonitor.Pipeline.Queues;

namespace SyndromeMonitor.Pipeline.Tests.Queues;

public sealed class QueuedLogTests
{
    [Fact]
    public void A_stuck_log_holds_nobody_up_and_reports_what_it_dropped()
    {
        var terminal = new StuckSink();
        var log = new QueuedLog(new LoggerConfiguration().WriteTo.Sink(terminal).CreateLogger(), error => throw error);
        log.Log.Information("first");
        LiveBench.Until(() => terminal.Lines.Count == 1);

        for (int i = 0; i < QueuedLog.Capacity + 7; i++)
        {
            log.Log.Information("more");
        }

        terminal.Stuck = false;
        log.Stop();

        Assert.Equal((7, QueuedLog.Capacity + 2), (log.Lost, terminal.Lines.Count));
        Assert.Equal(new ScalarValue(7L), terminal.Lines[^1].Properties["Count"]);
    }

    private sealed class StuckSink : ILogEventSink
    {
        public volatile bool Stuck = true;

        public List<LogEvent> Lines { get; } = [];

        public void Emit(LogEvent logEvent)
        {
            Lines.Add(logEvent);
            LiveBench.Until(() => !Stuck);
        }
    }
}

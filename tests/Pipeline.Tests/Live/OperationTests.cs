using NetMQ;
using NetMQ.Sockets;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Pipeline.Status;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;

namespace SyndromeMonitor.Pipeline.Tests.Live;

public sealed class OperationTests
{
    [Fact]
    public void Silence_terminates_the_open_shot_once_and_the_operator_is_told_the_remedy()
    {
        using var bench = new LiveBench(options => options with { Link = options.Link with { StallTimeout = 0.05 } });

        bench.Send(0, 0, 1);
        Assert.Equal(new Command { Kind = CommandKind.Terminate, Tick = 199, Reason = TerminateReason.Stall }, bench.NextVerdict());
        bench.Send(0, 1, QutipShots.Blocks);
        LiveBench.Until(() => bench.Monitor.Status.Frames == QutipShots.Blocks);

        var status = bench.Monitor.Stop();
        Assert.Equal((0, 1, 1), (status.Decoded, status.Terminated, status.Reasons["stall"]));
        Assert.Contains(
            bench.Log, line => line.StartsWith("stall: Shot 0", StringComparison.Ordinal) && line.Contains("link.stall_timeout"));
    }

    [Fact]
    public void Stopping_terminates_the_open_shot_and_the_rig_hears_of_it()
    {
        using var bench = new LiveBench();
        bench.Open(2);

        var status = bench.Monitor.Stop();

        Assert.Equal(new Command { Kind = CommandKind.Terminate, Shot = 2, Tick = 199, Reason = TerminateReason.Shutdown },
            bench.NextVerdict());
        Assert.Equal(("stopped", 1, null), (status.State, status.Reasons["shutdown"], status.OpenShot));
    }

    [Fact]
    public void An_operator_can_terminate_or_read_out_the_open_shot_and_no_other()
    {
        using var bench = new LiveBench();
        Assert.False(bench.Control.Order(OperatorRequest.Terminate).Ok);
        Assert.False(bench.Control.Order(OperatorRequest.Decode).Ok);

        bench.Open(2);
        Assert.Equal(2ul, bench.Control.Order(OperatorRequest.Terminate).Shot);
        Assert.Equal(TerminateReason.Operator, bench.NextVerdict().Reason);

        bench.Open(4);
        Assert.True(bench.Control.Order(OperatorRequest.Decode).Ok);
        Assert.Equal(new Command { Kind = CommandKind.Readout, Shot = 4, Tick = 199 }, bench.NextCommand());
        bench.Send(4, 1, QutipShots.Blocks);
        QutipShots.AssertIsReference(bench.NextVerdict());

        var status = bench.Control.Status();
        Assert.Equal((1, 1, 2200, true), (status.Decoded, status.Reasons["operator"], status.Ticks, status.Healthy));
    }

    [Fact]
    public void An_operator_is_not_promised_the_readout_of_a_stream_that_has_none()
    {
        using var bench = new LiveBench(options => options with { Link = options.Link with { Framing = LinkFraming.Raw } });
        bench.Send([.. new[] { 1f, -2f, 3f, -4f }.SelectMany(BitConverter.GetBytes)]);
        LiveBench.Until(() => bench.Monitor.Status.OpenShot == 0);

        var reply = bench.Control.Order(OperatorRequest.Decode);

        Assert.False(reply.Ok);
        Assert.Contains("shot.storage", reply.Message);
        Assert.True(bench.Control.Order(OperatorRequest.Terminate).Ok);
        Assert.Equal(CommandKind.Terminate, bench.NextCommand().Kind);
    }

    [Fact]
    public void The_control_socket_refuses_nonsense_and_goes_on()
    {
        using var bench = new LiveBench();
        bench.Open(0);
        using var client = new RequestSocket(">" + bench.Monitor.Link.Control!.Address);

        foreach (byte[] nonsense in (byte[][])[[], [.. "terminate"u8], [0x80], [0xC0], [.. Enumerable.Repeat((byte)0x91, 4000)]])
        {
            client.SendFrame(nonsense);
            Assert.True(client.TryReceiveFrameBytes(LiveBench.Patience, out byte[]? reply));
            Assert.False(ControlCodec.ReadReply(reply)!.Ok);
        }

        Assert.Equal(0ul, bench.Control.Status().OpenShot);
    }

    [Fact]
    public void A_repeating_fault_is_logged_once_and_then_counted()
    {
        using var bench = new LiveBench();
        for (int shot = 0; shot < 50; shot++)
        {
            bench.Send(shot, 0, 1);
            bench.Send(shot, 2, 3);
            Assert.Equal(TerminateReason.Gap, bench.NextVerdict().Reason);
        }

        bench.Send([.. "hello"u8]);
        QutipShots.AssertIsReference(bench.Play(56));
        var status = bench.Monitor.Stop();

        Assert.Equal(
            [("missing-ticks", 50), ("not-a-message", 1)], status.Faults.Select(fault => (fault.Name, fault.Count)).Order());
        Assert.Single(bench.Log, line => line.Contains(FaultText.Explain(FaultCause.MissingTicks)));
        Assert.Contains(bench.Log, line => line.EndsWith("more, 50 in all.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_spell_of_backlog_is_one_fault_even_if_it_has_passed_unseen()
    {
        var faults = new FaultLog(Logger.None);
        var watch = new FaultTracker(faults, Logger.None, stallTimeout: 1, new MonitorSettings());
        (double Now, double Longest)[] backlogs = [(0.1, 0.1), (0.3, 0.3), (0.9, 0.9), (0, 1), (0, 1), (0, 2), (0, 2)];

        foreach (var (now, longest) in backlogs)
        {
            watch.See(new HotState { Backlog = RunClock.ToSpan(now), MaxBacklog = RunClock.ToSpan(longest) }, time: 5);
        }

        Assert.Equal([("backlog", 2)], faults.ToStatus().Select(fault => (fault.Name, fault.Count)));
        Assert.Equal((false, true), (faults.IsHealthy(14), faults.IsHealthy(15)));
    }

    [Fact]
    public void A_stuck_log_holds_nobody_up_and_admits_what_it_dropped()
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

using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Tests;

/// <summary>A monitor on free loopback ports, a rig that is connected to it, and the monitor's log.</summary>
internal sealed class LiveBench : ILogEventSink, IDisposable
{
    public static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(60);

    private readonly ConcurrentQueue<string> lines = new();
    private readonly RigLink rig;

    public LiveBench(Func<LiveOptions, LiveOptions>? change = null)
    {
        var options = Options with { Log = new LoggerConfiguration().WriteTo.Sink(this).CreateLogger() };
        Monitor = LiveMonitor.Start(change?.Invoke(options) ?? options);
        rig = new RigLink(Monitor.Link);
        Until(() => rig.TryReceive(TimeSpan.FromMilliseconds(10), out _));
    }

    /// <summary>Every time limit is too long for a loaded machine to reach, unless a test shortens it.</summary>
    public static LiveOptions Options { get; } = new()
    {
        Monitor = QutipShots.Settings,
        Link = new()
        {
            Samples = Endpoint.Loopback(0),
            Commands = Endpoint.Loopback(0),
            Events = Endpoint.Loopback(0),
            Control = Endpoint.Loopback(0),
            StallTimeout = 600,
            PeerTimeout = 600,
        },
        BacklogLimit = 600,
        Tuning = new() { WarmUp = 0 },
    };

    public LiveMonitor Monitor { get; }

    public ControlClient Control => new(Monitor.Link, MaxWait);

    public IEnumerable<string> Log => lines;

    /// <summary>Every command that the rig has read, but for heartbeats.</summary>
    public List<Command> Commands { get; } = [];

    public static void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(1))
        {
            Assert.True(clock.Elapsed < MaxWait, "What the test waits for never happened.");
        }
    }

    public static T NextEvent<T>(EventSubscriber events, Func<T, bool> wanted)
        where T : MonitorEvent
    {
        T? found = null;
        Until(() => (found = events.Receive(TimeSpan.FromSeconds(1)) as T) is not null && wanted(found));
        return found!;
    }

    /// <summary>Returns once the first event has come.</summary>
    public EventSubscriber Subscribe()
    {
        var events = new EventSubscriber(Monitor.Link);
        NextEvent<MonitorStatus>(events, _ => true);
        return events;
    }

    public void Send(byte[] frame) => Assert.True(rig.TrySend(frame, MaxWait));

    public void Send(int shot, int fromBlock, int toBlock)
    {
        for (int block = fromBlock; block < toBlock; block++)
        {
            Send(QutipShots.Frame(shot, block));
        }
    }

    /// <summary>Sends a shot's first block, and waits until the monitor has it.</summary>
    public void Open(int shot)
    {
        Send(shot, 0, 1);
        Until(() => Monitor.Status.OpenShot == (ulong)shot);
    }

    public Command Play(int shot)
    {
        Send(shot, 0, QutipShots.Blocks);
        return NextVerdict();
    }

    public Command NextCommand()
    {
        Command command = default;
        Until(() => rig.TryReceive(TimeSpan.FromMilliseconds(100), out command) && command.Kind != CommandKind.Heartbeat);
        Commands.Add(command);
        return command;
    }

    public Command NextVerdict() => NextCommand() is { IsVerdict: true } verdict ? verdict : NextVerdict();

    public void Emit(LogEvent logEvent) =>
        lines.Enqueue(logEvent.RenderMessage(CultureInfo.InvariantCulture).Replace("\"", "", StringComparison.Ordinal));

    public void Dispose()
    {
        Monitor.Dispose();
        rig.Dispose();
    }
}

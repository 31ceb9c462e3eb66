using System.Net.Sockets;
using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;

namespace SyndromeMonitor.Emulator;

/// <summary>A third party that connects for a while to the monitor that the rig is streaming to. One at a time.</summary>
internal sealed class ExtraPeer(LinkSettings monitor, Code code, TimeSpan duration) : IDisposable
{
    // Far from the rig's own numbers, so that a verdict for the second rig cannot pass for one of the first's.
    private const ulong FirstShot = 1UL << 48;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);
    private Task running = Task.CompletedTask;

    public void Start(FaultKind kind)
    {
        if (running.IsCompleted)
        {
            running.GetAwaiter().GetResult();
            Action connect = kind switch
            {
                FaultKind.SecondReceiver => ReceiveCommands,
                FaultKind.SecondRig => SendShots,
                _ => SendHttpRequest,
            };
            running = Task.Factory.StartNew(connect, TaskCreationOptions.LongRunning);
        }
    }

    public void Dispose() => running.GetAwaiter().GetResult();

    private void ReceiveCommands()
    {
        using var socket = new PullSocket();
        NetMqSockets.Open(socket, monitor.Commands.Mirror, "link.commands", monitor);
        using var timeUp = new CancellationTokenSource(duration);
        while (!timeUp.IsCancellationRequested)
        {
            socket.TrySkipFrame(Pause);
        }
    }

    private void SendShots()
    {
        try
        {
            using var port = new RigPort(monitor, (in _, _) => { });
            SendShots(port);
        }
        catch (InputException) when (monitor.Ring is not null)
        {
            // The ring refuses a second rig at once.
        }
    }

    private void SendShots(RigPort port)
    {
        var settings = new RigSettings { StorageTicks = 1000 };
        var rig = new VirtualRig(settings with { Model = settings.Model with { Code = code } }, _ => { });
        var framer = new BlockFramer(rig.Columns);
        using var timeUp = new CancellationTokenSource(duration);
        for (ulong shot = FirstShot; !timeUp.IsCancellationRequested; shot++)
        {
            for (rig.Begin(shot); rig.IsMeasuring;)
            {
                port.TrySend(framer.Frames(rig.NextBlock(), FaultKind.None)[0].Span);
            }

            port.Pause(RigClock.Nanoseconds(Pause.TotalSeconds), timeUp.Token);
        }
    }

    private void SendHttpRequest()
    {
        var address = monitor.Samples.Mirror.Resolve("link.samples", monitor.AllowRemote);
        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
        socket.ReceiveTimeout = (int)Math.Max(1, duration.TotalMilliseconds);
        try
        {
            socket.Connect(address);
            socket.Send("GET / HTTP/1.1\r\nHost: localhost\r\nUser-Agent: Mozilla/5.0\r\nAccept: text/html\r\n\r\n"u8);
            while (socket.Receive(new byte[256]) > 0)
            {
            }
        }
        catch (SocketException)
        {
            // The monitor is expected to close the connection, or to ignore it until the time is up.
        }
    }
}
